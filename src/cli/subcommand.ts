import type { Command } from 'commander';
import type { Folders } from '../files/folders.ts';

/**
 * Declares a subcommand's arguments. Every start loads this, so its action imports the code that does the work, and
 * hands the exit status to `finish`.
 */
export type Subcommand = (program: Command, folders: Folders, finish: (status: number) => void) => void;
