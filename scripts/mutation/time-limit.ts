import { createContext, Script } from 'node:vm';

export class Timeout extends Error {
  /** `isFair` is false if other processes took most of the time. */
  constructor(readonly isFair: boolean) {
    super('past the time limit');
  }
}

const CALL = new Script('job()');
const context = createContext();

/** Interrupts an endless loop without ending the process. What `job` does after an `await` is not limited. */
export function within<T>(milliseconds: number, patience: number, job: () => T): T {
  const before = process.cpuUsage();
  context.job = job;
  try {
    return CALL.runInContext(context, { timeout: Math.ceil(milliseconds * patience) }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    const { user, system } = process.cpuUsage(before);
    throw new Timeout((user + system) / 1000 > milliseconds / 2);
  }
}
