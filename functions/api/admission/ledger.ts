import { ApiError, NO_LIMIT_LOCALLY } from "../errors.ts";

export const MEBIBYTE = 2 ** 20;

/** A need this small is never refused, so that links and history open while a large problem is being solved. */
const TRIFLE_BYTES = 128 * 1024;

/**
 * The runtime may drop a request without running its `finally`. A reservation that has not been heard of for this
 * long belongs to such a request: it is longer than an upload may take, and a solve renews its own as it goes.
 */
export const LEASE_MS = 120_000;

export interface Reservation {
  bytes: number;
  /** Whether it has gone unrenewed for so long that its holder must be dead. */
  hasLapsed(): boolean;
  /** Makes the reservation this large. Throws a 413 if that could never fit, and a 503 if it does not fit now. */
  resize(bytes: number, purpose: string): void;
  /** The most that it could be made just now. */
  room(): number;
  /** Moves its bytes to a new reservation, for work that outlasts the request. */
  handOver(): Reservation;
  renew(): void;
  release(): void;
}

/** The memory is there, and others hold it. */
export class MemoryShortage extends ApiError {
  constructor() {
    // Those who are turned away together should not all come back together.
    const retryAfter = 1 + Math.floor(Math.random() * 3);
    super(503, `Other requests are using the server's memory. Try again in ${retryAfter} s.`, { retryAfter });
  }
}

/** Concurrent requests share one isolate's memory, and all die together if it runs out. So each asks first. */
export class MemoryLedger {
  /** The most that one request may have. */
  readonly capacity: number;
  readonly #overdraft: () => number;
  readonly #held = new Set<Reservation>();
  #latest = 0;

  /** `overdraft` tells how much of the capacity is taken just now by something that holds no reservation. */
  constructor(capacity: number, overdraft: () => number) {
    this.capacity = capacity;
    this.#overdraft = overdraft;
  }

  get reserved(): number {
    let total = 0;
    for (const reservation of this.#held) {
      if (reservation.hasLapsed()) this.#held.delete(reservation);
      else total += reservation.bytes;
    }
    return total;
  }

  /** An empty reservation, which lapses unless it is renewed within `lifeMs`. */
  open(lifeMs: number = LEASE_MS): Reservation {
    let renewedAt = 0;
    const own: Reservation = {
      bytes: 0,
      hasLapsed: () => this.#now() - renewedAt > lifeMs,
      resize: (bytes, purpose) => {
        if (bytes > Math.max(own.bytes, TRIFLE_BYTES)) this.#admit(own, bytes, purpose);
        own.bytes = Math.ceil(bytes);
        own.renew();
      },
      room: () => Math.max(TRIFLE_BYTES, this.#roomFor(own)),
      handOver: () => {
        const heir = Object.assign(this.open(lifeMs), { bytes: own.bytes });
        own.release();
        heir.renew();
        return heir;
      },
      renew: () => {
        renewedAt = this.#now();
        this.#held.add(own);
      },
      release: () => {
        own.bytes = 0;
        this.#held.delete(own);
      },
    };
    return own;
  }

  /** Each request has a clock of its own, which stands still while it computes. Reservations age by the latest of them. */
  #now(): number {
    this.#latest = Math.max(this.#latest, Date.now());
    return this.#latest;
  }

  #roomFor(reservation: Reservation): number {
    const others = this.reserved - (this.#held.has(reservation) ? reservation.bytes : 0);
    return this.capacity - others - this.#overdraft();
  }

  #admit(reservation: Reservation, bytes: number, purpose: string): void {
    if (bytes > this.capacity) {
      const [need, most] = [Math.ceil(bytes / MEBIBYTE), Math.floor(this.capacity / MEBIBYTE)];
      const detail = `${purpose} needs about ${need} MB of memory, and the limit for a request is ${most} MB.`;
      throw new ApiError(413, `${detail} ${NO_LIMIT_LOCALLY}`);
    }
    if (bytes > this.#roomFor(reservation)) throw new MemoryShortage();
  }
}
