// The calling thread searches a part like any other, in the last seat, and is the dealer between its steps.
import { InputError } from "../../model/errors.ts";
import type { Problem } from "../../model/problem.ts";
import type { Runtime, Search } from "../../solver/index.ts";
import { abandon } from "../../solver/run.ts";
import { ProgressLog } from "../../solver/search/progress.ts";
import type { Crew } from "./crew.ts";
import { type Deal, Dealer } from "./dealer.ts";
import type { Refill } from "./messages.ts";
import { searchPart } from "./part.ts";

/** While the calling thread has nothing to search, it looks at the signal and reports progress this often. */
const IDLE_MILLISECONDS = 100;

/** Explores until no node is left, or a limit is reached or near. The search then has all its nodes again. */
export async function exploreTogether(problem: Problem, search: Search, runtime: Runtime, crew: Crew): Promise<void> {
  const { now, onProgress } = runtime;
  const ownSeat = crew.size;
  const dealer = new Dealer(search, crew.size + 1, runtime.memoryLimit);
  const log = new ProgressLog(search, problem.sense === "min" ? 1 : -1);
  const began = (now?.() ?? 0) - search.seconds;
  let ownMail: Search | Refill | undefined;
  let refusal: InputError | undefined;
  let wake = (): void => {};

  const settle = (act: () => Deal[]): void => {
    if (now) search.seconds = now() - began;
    if (runtime.signal?.aborted) dealer.close("cancelled");
    const deals = act();
    if (dealer.isClosing) crew.stop();
    for (const [seat, message] of deals)
      if (seat === ownSeat) ownMail = message;
      else crew.send(seat, message);
    dealer.showHeld();
    log.note();
    wake();
  };
  const collect = <Mail>(): Mail => {
    const mail = ownMail;
    ownMail = undefined;
    return mail as Mail;
  };
  crew.listener = {
    lose: (seat, reason) => settle(() => dealer.lose(seat, reason)),
    hear(seat, message) {
      if ("faults" in message) refusal = new InputError(message.faults);
      settle(() => ("report" in message ? dealer.hear(seat, message.report) : dealer.lose(seat, "bad input")));
    },
  };
  const own: Runtime = {
    ...runtime,
    onProgress: () => onProgress?.(log.latest()),
    signal: {
      get aborted(): boolean {
        crew.poll();
        if (runtime.signal?.aborted && !crew.isStopping) settle(() => []);
        return crew.isStopping;
      },
    },
  };

  for (settle(() => dealer.deal()); !dealer.isIdle; ) {
    if (ownMail) {
      const last = await searchPart(problem, collect(), own, (report) => {
        settle(() => dealer.hear(ownSeat, report));
        return collect();
      });
      settle(() => dealer.hear(ownSeat, last));
    } else {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, IDLE_MILLISECONDS);
        wake = () => resolve(clearTimeout(timer));
      });
      settle(() => []);
      onProgress?.(log.latest());
    }
  }
  if (refusal) throw refusal;
  if (dealer.failure) abandon(search, dealer.failure);
  log.close();
}
