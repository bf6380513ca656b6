import { suggestion } from '../../../base/errors.ts';
import type { Path } from '../../../files/yaml-file.ts';

/** An error that the schema cannot detect, because it involves two places in the file. */
export interface ScenarioError {
  readonly path: Path;
  readonly message: string;
}

export function* repeatedNames(names: readonly string[], path: Path): Generator<ScenarioError> {
  for (const [index, name] of names.entries()) {
    if (names.indexOf(name) < index) yield { path: [...path, index], message: `${name} is declared twice` };
  }
}

export function* undeclared(
  name: string | undefined,
  declared: readonly string[],
  what: string,
  path: Path,
): Generator<ScenarioError> {
  if (name === undefined || declared.includes(name)) return;
  yield { path, message: `${name} is not among the ${what}.${suggestion(name, declared)}` };
}
