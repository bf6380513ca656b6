import { Refusal } from '../../../base/errors.ts';
import type { Feature } from '../../../classic/language/command.ts';
import { parseKeywords } from '../../../classic/language/syntax.ts';
import { numberSetting } from '../../../classic/settings/settings.ts';
import * as model from '../../../model/db2/object-analysis.ts';
import { immediate } from '../../kit/groups.ts';
import { detailCommand } from '../../kit/layout/detail.ts';
import { settingGiven } from '../../kit/layout/form.ts';
import { issueOnEnter } from '../../kit/layout/on-enter.ts';
import { activityCommands } from './activity.ts';
import { allocationCommands } from './allocations.ts';
import { optionForms } from './options.ts';

const interval = numberSetting(
  {
    form: 'OJIN',
    keyword: 'INTERVAL',
    help: 'Minutes between counter resets.',
    initial: String(model.USUAL_OBJECT_MINUTES),
  },
  1,
  model.MOST_OBJECT_MINUTES,
);

const start = immediate('objects', {
  name: 'OJIN',
  help: 'Starts the object analysis collector, or restarts it with another interval.',
  usage: 'OJIN [INTERVAL=minutes]',
  explains: [{ title: interval.keyword, text: interval.help }],
  acts: [model.startObjectCollector],
  run(call) {
    const { keywords, rest } = parseKeywords(call.operands);
    if (rest !== '') throw new Refusal(`Expected INTERVAL=minutes, not "${rest}".`);
    const given = keywords.map((each) => settingGiven([interval], each, keywords).parse(each.value));
    return issueOnEnter(call, model.startObjectCollector, { minutes: given.at(-1) ?? model.USUAL_OBJECT_MINUTES });
  },
});

const stop = immediate('objects', {
  name: 'OJTM',
  help: 'Stops the object analysis collector, and discards its counts.',
  acts: [model.stopObjectCollector],
  run(call) {
    return issueOnEnter(call, model.stopObjectCollector, {});
  },
});

const status = detailCommand('objects', {
  name: 'OJST',
  help: "The object analysis collector's status and elapsed interval.",
  ours: true,
  from: model.objectCollector,
  grid: [['active'], ['interval', 'elapsed']],
});

export const objects: Feature = {
  commands: [...allocationCommands, ...activityCommands, ...optionForms, start, stop, status],
};
