// What is kept from the tuning of WHY. Do not read on if you are tuning it.

/** Kinds of fault of six topics, drawn at random. Only the benchmark asks WHY about them. */
export const HELD_OUT: readonly string[] = [
  'bmp-with-rare-checkpoints',
  'stopped-table-space',
  'small-psb-pool',
  'program-waits-longer',
  'bmp-floods-volume',
  'low-cthread',
];
