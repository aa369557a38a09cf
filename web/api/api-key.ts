import { signal } from "@preact/signals";

export interface KeyQuestion {
  wasRefused: boolean;
  /** An empty key declines. */
  answer(key: string): void;
}

/** Set while the page is asking for the deployment's API key. */
export const keyQuestion = signal<KeyQuestion | null>(null);

let pending: Promise<string> | undefined;

/** Requests that are refused together share one question. */
export function askForApiKey(wasRefused: boolean): Promise<string> {
  pending ??= new Promise((resolve) => {
    keyQuestion.value = {
      wasRefused,
      answer(key) {
        keyQuestion.value = null;
        pending = undefined;
        resolve(key);
      },
    };
  });
  return pending;
}
