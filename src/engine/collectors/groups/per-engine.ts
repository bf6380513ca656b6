import type { EngineView } from '../../engine.ts';

/** Something that several collectors of one engine share, made when the first of them asks for it. */
export function perEngine<Shared>(make: (engine: EngineView) => Shared): (engine: EngineView) => Shared {
  const made = new WeakMap<EngineView, { shared: Shared }>();
  return (engine) => {
    const kept = made.get(engine) ?? { shared: make(engine) };
    made.set(engine, kept);
    return kept.shared;
  };
}
