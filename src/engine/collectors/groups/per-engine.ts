import type { EngineView } from '../../engine.ts';

/** A value that one engine's collectors share, created on first use. */
export function perEngine<Shared>(make: (engine: EngineView) => Shared): (engine: EngineView) => Shared {
  const made = new WeakMap<EngineView, { shared: Shared }>();
  return (engine) => {
    const kept = made.get(engine) ?? { shared: make(engine) };
    made.set(engine, kept);
    return kept.shared;
  };
}
