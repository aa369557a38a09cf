import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Answered, Subject } from "../../live/jobs.ts";
import { runJob } from "../../live/threads.ts";
import { messageOf } from "../../text/names.ts";

/** A model as it stands at one moment. Another object is another question. */
export interface Question {
  load(): Promise<Subject>;
  /** The milliseconds to wait, in case more typing follows. Infinity waits for `runOn`. */
  pause: number;
  /** Whether a slider made it of the last one, whose solution it then sets out from. */
  isMoved?: boolean;
}

/** What is spent on a model unasked: about two seconds. It is counted, so a slow browser gets the same answer. */
const LIVE_WORK = 2;

export interface Live {
  /** The latest that there is, which may be for an earlier question. */
  answer?: Answered;
  isCurrent: boolean;
  isRunning: boolean;
  /** Whether it is running without that limit. */
  isRunningOn: boolean;
  /** Why this question has no answer. */
  error?: string;
  runOn(): void;
  stop(): void;
}

interface State {
  answer?: Answered;
  answered?: Question;
  ended?: Question;
  extended?: Question;
  error?: string;
}

/** Solves each question in the browser. A new one cancels the last, and waits for its thread. */
export function useLiveAnswer(question: Question | undefined): Live {
  const [state, setState] = useState<State>({});
  const running = useRef(new AbortController());
  const queue = useRef(Promise.resolve());
  const note = (changes: State): void => setState((last) => ({ ...last, ...changes }));

  async function solve(asked: Question, signal: AbortSignal, workLimit?: number): Promise<void> {
    const start = state.answered === asked || asked.isMoved ? state.answer?.result.solution : undefined;
    const show = (answer: Answered): void => note({ answer, answered: asked });
    try {
      if (signal.aborted) return note({ ended: asked, error: undefined });
      const { source, options } = await asked.load();
      const isWanted = (): boolean => running.current.signal === signal;
      const answer = await runJob(
        "solve",
        { source, options: { ...options, workLimit }, start },
        signal,
        (best) => isWanted() && show(best),
      );
      // While a slider moves, each answer that was finished is shown in passing.
      if (answer && (isWanted() || answer.result.status !== "limit")) show(answer);
      note({ ended: asked, error: undefined });
    } catch (error) {
      note({ ended: asked, error: messageOf(error) });
    }
  }

  function cancel(): AbortSignal {
    running.current.abort();
    running.current = new AbortController();
    return running.current.signal;
  }

  function ask(asked: Question, workLimit?: number): void {
    const signal = cancel();
    queue.current = queue.current.then(() => solve(asked, signal, workLimit));
  }

  useLayoutEffect(() => {
    if (!question) return;
    const begin = (): void => ask(question, LIVE_WORK);
    const timer = question.pause > 0 && question.pause < Infinity ? setTimeout(begin, question.pause) : undefined;
    if (question.pause === 0) begin();
    return () => {
      clearTimeout(timer);
      cancel();
    };
  }, [question]);

  const isAsked = question !== undefined && (question.pause < Infinity || state.extended === question);
  const isRunning = isAsked && state.ended !== question;
  return {
    answer: state.answer,
    isCurrent: question !== undefined && state.answered === question,
    isRunning,
    isRunningOn: isRunning && state.extended === question,
    error: state.ended === question ? state.error : undefined,
    runOn() {
      if (!question) return;
      note({ extended: question, ended: undefined });
      ask(question);
    },
    stop: () => running.current.abort(),
  };
}
