import { promiseHooks } from 'node:v8';
import { callerContext, type CallerContext } from './level';

/**
 * Runs `work` in a context, and lets the code that awaits the result go on in it too.
 *
 * `startTransaction()` has no callback to run in a context. A plain `enterWith()` would also reach
 * the callers of an async function that has not paused yet, and later requests on their socket, whose
 * writes would then be rolled back with a transaction that is not theirs.
 */
export function continuingIn<T>(context: CallerContext, work: () => Promise<T>): Promise<T> {
  const continuations = new WeakSet<object>();
  const hooks: unknown[] = [];
  const result = callerContext.run(context, work).finally(() => {
    // This late, it comes after the hook with which Node restores a continuation's own context.
    const enter = (promise: object): void => {
      if (continuations.has(promise)) callerContext.enterWith(context);
    };
    hooks.push(promiseHooks.onBefore(enter));
  });
  // The microtask is queued behind the continuations.
  const unhook = (): void => queueMicrotask(() => hooks.forEach((stop) => (stop as () => void)()));
  result.then(unhook, unhook);
  hooks.push(
    promiseHooks.onInit((promise, parent) => {
      if (parent === result) continuations.add(promise);
    }),
  );
  return result;
}
