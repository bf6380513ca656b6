import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BadInput, Refusal } from '../../base/errors.ts';
import { writeAtomically } from '../../files/atomic-write.ts';
import type { Folders } from '../../files/folders.ts';
import { causeOf } from '../../files/text-file.ts';
import { profileOf } from '../../model/registry.ts';
import type { SystemKind } from '../../model/source.ts';
import type { SessionHost } from '../runtime/host.ts';
import { modifiedMs, move, readScreenSpace, screensIn } from './screen-files.ts';
import { formatScreenSpace, hasPlace, type ScreenSpace } from './screen-space.ts';

const MAX_IN_STORAGE = 500;

/** The files that have one name, in the search order. */
type Paths = readonly [string, ...string[]];

/** Reads the first file. If its header gives it no place in the menus, it takes that of the screen that it hides. */
function readFirst(name: string, [path, ...hidden]: Paths): ScreenSpace {
  const space = readScreenSpace(name, path);
  const under = hasPlace(space.header) ? undefined : readFirstValid(name, hidden);
  return under ? { ...space, header: { ...under.header, OPENS: undefined, CURS: undefined, ...space.header } } : space;
}

function readFirstValid(name: string, [path, ...hidden]: readonly string[]): ScreenSpace | undefined {
  try {
    return path === undefined ? undefined : readFirst(name, [path, ...hidden]);
  } catch (error) {
    if (error instanceof BadInput) return readFirstValid(name, hidden);
    throw error;
  }
}

type LibraryLevel = keyof Folders;
export const LIBRARY_LEVELS: readonly LibraryLevel[] = ['user', 'site', 'shipped'];
const WRITABLE_LEVELS: readonly LibraryLevel[] = ['user', 'site'];

/** The screen spaces that one kind of system sees: those in main storage, the user's, the site's, the shipped ones. */
export class ScreenLibrary {
  private known: readonly ScreenSpace[] | undefined;
  /** The user's and the site's files as they were when `known` was read. */
  private knownFiles = '';
  /** The shipped folders, which do not change while the program runs. */
  private readonly listings = new Map<string, ReadonlyMap<string, string>>();

  constructor(
    private readonly folders: Folders,
    private readonly system: SystemKind,
    /** The kinds of the attached systems. Their screens can be fetched by name, but are in no menu. */
    private readonly attached: readonly SystemKind[],
    private readonly storage = new Map<string, ScreenSpace>(),
    private readonly host?: SessionHost,
  ) {}

  find(name: string): ScreenSpace | undefined {
    return this.storage.get(name) ?? this.onDisk(name);
  }

  /** Read anew each time, so that a file that was edited meanwhile takes effect. */
  onDisk(name: string): ScreenSpace | undefined {
    const paths = this.files([this.system, ...this.attached]).get(name);
    return paths && readFirst(name, paths);
  }

  /** Whether the user or the site has made a screen space of this name. */
  isOwn(name: string): boolean {
    return this.storage.has(name) || this.files([this.system], WRITABLE_LEVELS).has(name);
  }

  isSupplied(name: string): boolean {
    return this.files([this.system], ['site', 'shipped']).has(name);
  }

  names(): string[] {
    return [...new Set([...this.storage.keys(), ...this.files([this.system]).keys()])];
  }

  namesOn(level: LibraryLevel): string[] {
    return [...this.files([this.system], [level]).keys()];
  }

  /** Every screen space, in the search order. A bad file leaves the one that it hides in its place, until it is fetched. */
  all(): readonly ScreenSpace[] {
    if (this.known) return this.known;
    this.knownFiles = this.ownFiles();
    const onDisk = [...this.files([this.system])].filter(([name]) => !this.storage.has(name));
    this.known = [...this.storage.values(), ...onDisk.flatMap(([name, paths]) => readFirstValid(name, paths) ?? [])];
    return this.known;
  }

  /** Has `all` read again if another program has changed the user's files or the site's. */
  noticeChanges(): void {
    if (this.known && this.ownFiles() !== this.knownFiles) this.known = undefined;
  }

  /** The file that holds the user's own screen space of this name, if there is one. */
  userFile(name: string): string | undefined {
    return this.files([this.system, ...this.attached], ['user']).get(name)?.[0];
  }

  save(space: ScreenSpace): string {
    const path =
      this.files([this.system], ['user']).get(space.name)?.[0] ?? join(this.folders.user, 'screens', space.name);
    const text = formatScreenSpace(space);
    this.host?.checkRoom(Buffer.byteLength(text), existsSync(path) ? 0 : 1);
    writeAtomically(path, text);
    this.known = undefined;
    return path;
  }

  store(space: ScreenSpace): void {
    if (!this.storage.has(space.name) && this.storage.size >= MAX_IN_STORAGE)
      throw new Refusal(`Main storage holds ${MAX_IN_STORAGE} screen spaces at most. DELTI makes room.`);
    this.storage.set(space.name, space);
    this.known = undefined;
  }

  unstore(name: string): void {
    this.storage.delete(name);
    this.known = undefined;
  }

  /** `path` is one that `userFile` gave. */
  deleteFile(path: string): void {
    this.change(path, 'deleted', () => rmSync(path));
  }

  renameFile(path: string, name: string): void {
    this.change(path, 'renamed', () => move(path, join(dirname(path), name)));
  }

  private change(path: string, verb: string, work: () => void): void {
    this.known = undefined;
    try {
      work();
    } catch (error) {
      throw new Refusal(`${path} was not ${verb}: ${causeOf(error)}.`);
    }
  }

  private ownFiles(): string {
    return [...this.files([this.system], WRITABLE_LEVELS).values()]
      .map(([path]) => `${path} ${modifiedMs(path)}`)
      .join();
  }

  private files(kinds: readonly SystemKind[], levels = LIBRARY_LEVELS): Map<string, Paths> {
    const [own = '', ...others] = kinds.map((kind) => profileOf(kind).screens);
    const within = (subfolders: readonly string[]): ReadonlyMap<string, string>[] =>
      levels.flatMap((level) => subfolders.map((subfolder) => this.listing(level, subfolder)));
    const files = new Map<string, Paths>();
    for (const listing of within([own, '', 'common'])) {
      for (const [name, path] of listing) {
        const earlier = files.get(name);
        files.set(name, earlier ? [...earlier, path] : [path]);
      }
    }
    for (const listing of within(others)) {
      for (const [name, path] of listing) if (!files.has(name)) files.set(name, [path]);
    }
    return files;
  }

  private listing(level: LibraryLevel, subfolder: string): ReadonlyMap<string, string> {
    const folder = join(this.folders[level], 'screens', subfolder);
    if (level !== 'shipped') return screensIn(folder);
    const listing = this.listings.get(subfolder) ?? screensIn(folder);
    this.listings.set(subfolder, listing);
    return listing;
  }
}
