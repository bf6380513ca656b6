import {
  bytes,
  counter,
  duration,
  gauge,
  instant,
  message,
  overRateWindow,
  percent,
  perSecond,
  quotient,
  shareOfTime,
  text,
  timer,
} from '../field.ts';
import { meanTime } from '../quotient-fields.ts';
import { defineTable } from '../table.ts';

export const machine = defineTable({
  name: 'machine',
  help: 'The computer that the systems run on.',
  key: [],
  fields: {
    cpus: gauge('CPUs', 'Processors that work can be dispatched on; N/A when there is no limit.'),
    cpuTime: timer('CPU Time', 'Processor time used by all work.'),
    cpuCapacity: timer('Capacity', 'Processor time that there has been to use.'),
    cpuBusy: overRateWindow(percent('CPU Busy', 'How busy the processors were lately, together.'), (recent) =>
      quotient(recent.change('cpuTime'), recent.change('cpuCapacity'), 100),
    ),
    cpuQueue: gauge('CPU Queue', 'Work that is ready and waiting for a processor now.'),
    storage: bytes('Storage', 'Real storage; N/A when there is no limit.', { label: 'Real Storage' }),
    storageDemand: bytes('Wanted', 'All working sets together. Past real storage, the machine pages.', {
      label: 'Storage Wanted',
    }),
    pageIns: counter('Page-Ins', 'Pages read back into storage.'),
    pageInRate: perSecond('pageIns', 'Page-In Rate', 'Pages read back for each second lately.'),
    pageVolume: text('Page Volume', 'The volume that holds the page data set.', { width: 6 }),
  },
});

export const volumes = defineTable({
  name: 'volumes',
  help: 'Disk volumes.',
  key: ['volume'],
  fields: {
    volume: text('Volume', 'The serial name of the volume.', { width: 6 }),
    address: text('Addr', 'The device number, in hexadecimal.', { width: 4 }),
    allocations: gauge('Allocs', 'Data sets on it that the systems have allocated.'),
    ios: counter('I/Os', 'Reads and writes that have ended.'),
    serviceTime: timer('Service', 'Time that those I/Os spent on the device.'),
    queueTime: timer('Queued', 'Time that those I/Os waited for a path to the device.'),
    busyTime: timer('Busy Time', 'Time in use, averaged over its paths.'),
    busy: shareOfTime('busyTime', 'Busy', 'The share of the last few seconds that its paths were in use.'),
    queue: gauge('Queue', 'I/Os waiting for a path now.'),
    paths: gauge('Paths', 'I/Os that it can serve at once; N/A when there is no limit.'),
    active: gauge('Active', 'I/Os on the device now.'),
    ioRate: perSecond('ios', 'I/O Rate', 'I/Os for each second lately.'),
    meanService: meanTime('serviceTime', 'ios', 'Service', 'The mean time of an I/O on the device lately.'),
    meanQueue: meanTime('queueTime', 'ios', 'Queued', 'The mean wait for a path lately.'),
    ratedService: duration('Rated', 'The service time of a healthy device of this kind.', { width: 7 }),
    stalled: duration('Stalled', 'How long I/O has been under way without any ending.', { width: 7 }),
  },
});

export const consoleMessages = defineTable({
  name: 'consoleMessages',
  help: 'The latest messages that the systems wrote for the operator.',
  key: ['number'],
  log: 'number',
  fields: {
    number: counter('No.', 'Counts the messages from the start.'),
    time: instant('Time', 'When it was written.'),
    system: text('System', 'The system that wrote it.', { width: 6 }),
    id: text('Id', 'The message identifier.', { width: 8 }),
    text: message('Text', 'The message.', { width: 40 }),
  },
});
