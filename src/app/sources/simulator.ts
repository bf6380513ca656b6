import { Option } from 'commander';
import type { SourceChoice } from './choice.ts';
import { duration, speed, wholeNumber } from './option-values.ts';

export interface SimulatorArguments {
  readonly scenario?: string;
  readonly seed?: number;
  readonly speed?: number;
  readonly at?: number;
}

export const simulator: SourceChoice<SimulatorArguments> = {
  options: () => [
    new Option('--scenario <name|file>', 'the site or incident to simulate (default: bank)'),
    new Option('--seed <n>', "the simulator's random seed (default: 1)").argParser(wholeNumber(0, 2 ** 32 - 1)),
    new Option('--speed <n>', 'simulated or recorded seconds per real second').argParser(speed),
    new Option('--at <duration>', "the start offset (default: the scenario's warmUp)").argParser(duration),
  ],
  async open({ scenario, seed = 1, speed = 1, at }, folders) {
    const { DEFAULT_SCENARIO, loadScenario } = await import('../../sources/simulator/scenario/load.ts');
    const { simulate } = await import('../../sources/simulator/simulator.ts');
    return simulate(loadScenario(scenario ?? DEFAULT_SCENARIO, folders, seed), { seed, speed, atSeconds: at });
  },
};
