const HOOKS = ['uncaughtException', 'unhandledRejection'];

/** Older Emscripten modules hook these events as they load, which would change how the whole process fails. */
export function withoutProcessHooks<T>(load: () => T): T {
  const emitter: NodeJS.EventEmitter = process;
  const before = new Set(HOOKS.flatMap((event) => emitter.listeners(event)));
  const loaded = load();
  for (const event of HOOKS)
    for (const listener of emitter.listeners(event)) if (!before.has(listener)) emitter.off(event, listener as never);
  return loaded;
}
