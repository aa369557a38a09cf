import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { FromThread, Setup } from "./messages.ts";

export interface Listener {
  hear(member: number, message: FromThread): void;
  lose(member: number, reason: string): void;
}

/** The threads that help with one search. */
export class Crew {
  listener: Listener | undefined;
  readonly size: number;
  readonly #script: URL;
  readonly #setup: Omit<Setup, "stop" | "port">;
  readonly #members: { thread: Worker; port: MessagePort }[] = [];
  readonly #stop = new Int32Array(new SharedArrayBuffer(4));
  #ready = 0;
  #hasFailed = false;

  constructor(script: URL, size: number, setup: Omit<Setup, "stop" | "port">) {
    this.#script = script;
    this.size = size;
    this.#setup = setup;
  }

  /** Starts one more thread, if any is lacking. Each is sent a copy of the problem, so limits are read in between. */
  hire(): void {
    const member = this.#members.length;
    if (member === this.size || this.#hasFailed) return;
    const { port1: port, port2 } = new MessageChannel();
    const workerData: Setup = { ...this.#setup, stop: this.#stop, port: port2 };
    // Flags such as --input-type are for the main script alone.
    const thread = new Worker(this.#script, { workerData, transferList: [port2], execArgv: [] });
    port.on("message", (message) => this.#hear(member, message));
    thread.on("error", ({ message }) => {
      if (!this.#hasFailed) process.emitWarning(`A thread of Ratiopt's failed: ${message}`);
      this.#lose(member, message);
    });
    thread.on("exit", () => this.#lose(member, "it was ended"));
    this.#members.push({ thread, port });
  }

  get isReady(): boolean {
    return this.#ready === this.size && !this.#hasFailed;
  }

  get isStopping(): boolean {
    return Atomics.load(this.#stop, 0) === 1;
  }

  send(member: number, message: unknown): void {
    this.#members[member].port.postMessage(message);
  }

  /** Hears what has come, without a turn of the event loop. */
  poll(): void {
    for (const [member, { port }] of this.#members.entries()) {
      const received = receiveMessageOnPort(port);
      if (received) this.#hear(member, received.message);
    }
  }

  /** Has every thread end its part at its next step. */
  stop(): void {
    Atomics.store(this.#stop, 0, 1);
  }

  dismiss(): void {
    this.listener = undefined;
    this.stop();
    for (const { thread, port } of this.#members) {
      port.close();
      void thread.terminate();
    }
  }

  #hear(member: number, message: FromThread): void {
    if ("ready" in message) this.#ready++;
    else this.listener?.hear(member, message);
  }

  /** A last report must not be heard after the loss, when the dealer would deal to a thread that is gone. */
  #lose(member: number, reason: string): void {
    this.#hasFailed = true;
    this.#members[member].port.removeAllListeners("message").close();
    this.listener?.lose(member, reason);
  }
}
