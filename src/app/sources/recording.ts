import { Option } from 'commander';
import type { SourceChoice } from './choice.ts';
import type { SimulatorArguments } from './simulator.ts';

export interface RecordingOptions extends Pick<SimulatorArguments, 'at' | 'speed'> {
  readonly replay?: string;
}

export const recording: SourceChoice<RecordingOptions> = {
  options: () => [new Option('--replay <file>', 'replay a recording').conflicts(['scenario', 'seed', 'postgres'])],
  async open({ replay: file, at, speed }) {
    if (file === undefined) return undefined;
    const { replay } = await import('../../sources/recording/replay.ts');
    return replay(file, { atSeconds: at, speed });
  },
};
