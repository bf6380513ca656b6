import type { Option } from 'commander';
import type { Folders } from '../../files/folders.ts';
import type { Source } from '../../model/source.ts';

/** A source as the command line knows it. Every start loads this, so `open` imports the source's own code. */
export interface SourceChoice<Options> {
  options(): Option[];
  /** Nothing if the options ask for another source. */
  open(options: Options, folders: Folders): Promise<Source | undefined>;
}
