export interface SynchronousNames {
  /** How many standbys must confirm a commit. */
  readonly required: number;
  /** `*` stands for any standby. */
  readonly names: readonly string[];
}

/** Reads a value of synchronous_standby_names, which the server has already checked. */
export function synchronousNamesOf(setting: string): SynchronousNames {
  const [, count, list = setting] = /^\s*(?:(?:first|any)\s+)?(\d+)\s*\((.*)\)\s*$/is.exec(setting) ?? [];
  const names = [...list.matchAll(/"((?:[^"]|"")*)"|[^\s,]+/g)].map(
    ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare,
  );
  return { required: count ? Number(count) : Math.min(1, names.length), names };
}

export function namesStandby(name: string, application: string): boolean {
  return name === '*' || name.toLowerCase() === application.toLowerCase();
}
