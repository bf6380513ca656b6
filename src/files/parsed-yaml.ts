/** The shipped YAML files as JSON, keyed by their text. The build fills it in. See docs/internals/tuning.md. */
export const PARSED_YAML: ReadonlyMap<string, string> = new Map();
