import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { NO_MEMORY } from "../../library/engines.ts";

/** How many processes like this one, with its HiGHS, fit under `ulimit -v`. Only Linux tells. */
function roomInAddressSpace(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"));
    const kilobytes = /^VmSize:\s+(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"));
    return limit && kilobytes ? Math.floor(Number(limit[1]) / (1024 * Number(kilobytes[1]))) : Infinity;
  } catch {
    return Infinity;
  }
}

/**
 * Threads past the cores search no faster, and starting them takes the cores from the one that keeps the time.
 * Past the address space, V8 may end the whole process.
 */
export function usableThreads(wanted: number): number {
  const useful = Math.min(wanted, Math.max(2, availableParallelism()));
  const count = Math.max(1, Math.min(useful, roomInAddressSpace()));
  if (count < useful) process.emitWarning(`Ratiopt searches on ${count} of ${useful} threads. ${NO_MEMORY}`);
  return count;
}
