import type { Caller, Handler } from '../../../model/action.ts';
import { exceptionEpisodes, seekException } from '../../../model/common/recording.ts';
import { trippedExceptions } from '../../../model/common/tripped-exceptions.ts';
import { declaredExceptions } from '../../../model/registry.ts';
import type { Collector } from '../../../model/source.ts';
import type { Provider } from '../../../model/table.ts';
import type { EngineView } from '../../engine.ts';

/** A recording's exception messages, each hidden from users who may not read the table that it quotes. */
export function replayedExceptions(engine: EngineView): Collector {
  const { systems, tables, actions } = engine.source;
  const watched = declaredExceptions(systems);
  const mayQuote = (name: unknown, caller?: Caller): boolean =>
    watched.every((exception) => exception.name !== name || engine.mayRead(exception.table.name, caller));
  const guardRows = (stored: Provider): Provider => ({
    ...stored,
    rows: () => stored.rows().filter(({ name }) => mayQuote(name)),
  });
  const guardMessages = (seek: Handler): Handler => ({
    action: seek.action,
    perform: async (args, caller) =>
      (await seek.perform(args, caller)).map((message) => {
        const [name] = message.split(' ');
        return mayQuote(name, caller) ? message : `${name} tripped here. Its message needs a higher level.`;
      }),
  });
  return {
    tables: tables
      .filter(({ table }) => [trippedExceptions.name, exceptionEpisodes.name].includes(table.name))
      .map(guardRows),
    actions: actions.filter(({ action }) => action.name === seekException.name).map(guardMessages),
  };
}
