import { BadInput, Refusal } from '../../../base/errors.ts';
import type { SessionControl } from '../../../classic/runtime/control.ts';
import { INSTALLATION, type Profile, ProfileFile } from './profile-file.ts';

export const SUPPLIED = '/C';
/** The resolution of file timestamps. */
const FILE_CLOCK_LAG_MS = 10;

/** The id as it is shown, or nothing if this cannot be one. */
export function profileId(typed: string): string | undefined {
  const id = typed.trim().toUpperCase();
  return id === '#P' ? SUPPLIED : /^(\/[CI]|[A-Z0-9]{2})$/.test(id) ? id : undefined;
}

const NOTHING: Profile = new Map();

class ProfileHistory {
  /** When the current profile was loaded, and what it held. */
  sinceMs = 0;
  initial = NOTHING;
  /** The session's settings when it last read or wrote each profile. */
  seen = new Map<string, Profile>();
}

/** Replaces the session's settings with those of some layers, the later over the earlier. */
function applyLayers(session: SessionControl, id: string, ...layers: readonly (Profile | undefined)[]): void {
  const initial = new Map(layers.flatMap((layer) => [...(layer ?? [])]));
  session.settings.restore(initial);
  session.log.report.release();
  session.log.exceptions.release();
  session.profileId = id;
  const history = session.state(ProfileHistory);
  history.sinceMs = Date.now();
  history.initial = initial;
  history.seen = new Map([[id, initial]]);
}

function fileOf({ options }: SessionControl, id: string): ProfileFile {
  return new ProfileFile(options.folders, id);
}

/** A profile, or nothing if it is missing or corrupt. `onCorrupt` is told why. */
export function validProfile(file: ProfileFile, onCorrupt: (error: BadInput) => void = () => {}): Profile | undefined {
  try {
    return file.read();
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    onCorrupt(error);
    return undefined;
  }
}

/** Switches to a profile, which must exist and be valid; otherwise the session is unchanged. */
export function changeProfile(session: SessionControl, id: string): void {
  const own = id === SUPPLIED ? NOTHING : fileOf(session, id).read();
  if (!own) throw new Refusal(`There is no profile ${id}.`);
  applyLayers(session, id, id.startsWith('/') ? undefined : fileOf(session, INSTALLATION).read(), own);
}

/** Loads the profile named at logon, or else the installation's, or else the supplied one. */
export function loadFirstProfile(session: SessionControl): void {
  const { profile: typed = SUPPLIED, interactive } = session.options;
  const wanted = profileId(typed);
  if (wanted === undefined) throw new BadInput(`--profile takes two letters or digits, /I or /C, not "${typed}".`);
  if (wanted === SUPPLIED) {
    session.state(ProfileHistory).sinceMs = Date.now();
    return;
  }
  const read = (id: string): Profile | undefined =>
    validProfile(fileOf(session, id), (error) => {
      if (!interactive) throw error;
      session.say(`${error.message}. It is left as it is, and not used.`, true);
    });
  const installation = read(INSTALLATION);
  const own = wanted === INSTALLATION ? undefined : read(wanted);
  const id = own ? wanted : installation ? INSTALLATION : SUPPLIED;
  if (id !== wanted && !fileOf(session, wanted).exists) session.say(`There is no profile ${wanted}; ${id} is in use.`);
  applyLayers(session, id, installation, own);
}

/**
 * Saves the session's settings, and resolves to a message. If another terminal may have written the profile, only this
 * session's changes are merged into the file, so that neither loses any.
 */
export async function saveProfile(session: SessionControl, id: string): Promise<string> {
  const file = fileOf(session, id);
  const { sinceMs, initial, seen } = session.state(ProfileHistory);
  const mine = new Map(session.settings.changed);
  // Values equal to the installation's are left out, so that its later changes apply.
  const under = id === INSTALLATION ? undefined : validProfile(fileOf(session, INSTALLATION));
  const own = [...mine].filter(([key, value]) => value !== under?.get(key));
  const isChanged = (key: string): boolean => mine.get(key) !== (seen.get(id) ?? initial).get(key);
  const aside = await file.update((stored) => {
    const isShared = stored !== undefined && (seen.has(id) || file.modifiedMs >= sinceMs - FILE_CLOCK_LAG_MS);
    if (!isShared) return new Map(own);
    const others = [...stored].filter(([key]) => !isChanged(key));
    return new Map([...own.filter(([key]) => isChanged(key) || !seen.has(id)), ...others]);
  });
  seen.set(id, mine);
  session.profileId = id;
  const kept = aside === undefined ? '' : `; the corrupt one is kept as ${aside}`;
  return `Profile ${id} saved, for --profile ${id}, in ${file.path}${kept}`;
}
