import { gauge, message, ratio, text } from '../field.ts';
import { defineTable } from '../table.ts';

export const trippedExceptions = defineTable({
  name: 'trippedExceptions',
  help: 'Each exception that is tripped now at its default threshold, with its worst subject.',
  key: ['system', 'name'],
  fields: {
    system: text('System', 'The kind of system that it watches.', 6),
    name: text('Name', 'The name of the exception.', 4),
    subject: message('Subject', 'What tripped it.'),
    subjects: gauge('Subjects', 'How many things tripped it.'),
    value: ratio('Value', "The worst figure, in the threshold's unit."),
    text: message('Message', 'Its message.', 30),
  },
});
