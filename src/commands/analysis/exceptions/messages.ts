import { fit, widthOf, wrap } from '../../../classic/display/cells.ts';
import { colourIn, exceptionColours } from '../../../classic/display/colours.ts';
import { COLOURS, type Line, type LineRegion, MARGIN, type Span, type Style } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { type Exception, isHigh, type Trip, textOfTrip } from '../../../model/exception.ts';
import { profileOf } from '../../../model/registry.ts';
import { NO_BOX, optionsOf } from './options.ts';

const ADVICE_SUBJECT = 'EXCEPTION';
const NAME_WIDTH = 5;
const WIDEST = 100;
const PLAIN_STYLES: Readonly<Record<string, Style>> = { HI: 'title', LO: 'plain', NONE: 'plain', DEFAULT: 'warning' };

const ATTRIBUTES: Readonly<Record<string, Span['attribute']>> = { BLINK: 'blink', RVRS: 'reverse', UNDR: 'underline' };

function lookOf({ settings }: SessionContext, display: string, attribute: string): Omit<Span, 'text'> {
  const chosen = exceptionColours.find(({ keyword }) => keyword === display);
  const numbered = chosen && colourIn(settings, chosen);
  return {
    style: numbered ?? COLOURS.find((colour) => colour.toUpperCase() === display) ?? PLAIN_STYLES[display],
    attribute: ATTRIBUTES[attribute],
  };
}

function showAdvice(session: SessionContext, { name }: Exception): void {
  const space = session.menus.zoomFor(ADVICE_SUBJECT);
  session.variables.set('ZOOM', name);
  session.nextCursor = undefined;
  if (space) session.navigation.push(space, { kind: ADVICE_SUBJECT, id: name, name });
}

/** PF1 and PF10 give the advice. Zoom goes to the subject, or to the advice from the name of an IMS exception. */
export function regionsFor(session: SessionContext, exception: Exception, trip?: Trip): LineRegion[] {
  const { name, help, advice, zoom, subject, system } = exception;
  const to = session.columns;
  const id = zoom && trip?.row[zoom.id];
  const toAdvice = { kind: ADVICE_SUBJECT, id: name, name, code: name };
  const from = profileOf(system).exceptionCommand === 'XIMS' ? MARGIN + NAME_WIDTH : 0;
  const toSubject = zoom &&
    id !== undefined &&
    id !== null && { kind: zoom.kind, id: String(id), name: String(trip?.row[subject?.[0] ?? zoom.id] ?? '') };
  return [
    {
      from: 0,
      to,
      help: { title: name, text: `${help} ${advice}` },
      sort: () => showAdvice(session, exception),
      sortHint: 'Advice',
    },
    ...(toSubject && session.menus.zoomFor(toSubject.kind) ? [{ from, to, zoom: toSubject }] : []),
    { from: 0, to, zoom: toAdvice },
  ];
}

/** An exception's message, in its colour and its box. A T in column 2 marks one that is shown for a test. */
export function messageLines(
  { session, width: room }: Call,
  exception: Exception,
  trip: Trip,
  test: boolean,
  reworded = (text: string): string => text,
): Line[] {
  const { settings } = session;
  const options = optionsOf(exception);
  const { limit, name } = exception;
  const box = settings.get(options.boxChar) === NO_BOX ? '' : settings.get(options.boxChar).charAt(1);
  const look = lookOf(session, settings.get(options.display), settings.get(options.attribute));
  const boxColour = settings.get(options.boxColour);
  const boxLook =
    boxColour === 'NONE' && settings.get(options.boxAttribute) === 'NONE'
      ? look
      : lookOf(
          session,
          boxColour === 'NONE' ? settings.get(options.display) : boxColour,
          settings.get(options.boxAttribute),
        );
  const mark = limit ? (isHigh(limit) ? ' *HIGH*' : '  *LOW*') : '';
  const width = Math.min(room, WIDEST) - NAME_WIDTH - mark.length - (box ? 4 : 0);
  const texts = wrap(reworded(textOfTrip(exception, trip)), width).map((text, index) =>
    index === 0 && mark ? fit(text, width) + mark : text,
  );
  const inner = Math.max(...texts.map(widthOf));
  const edge = [{ ...boxLook, text: box.repeat(inner + 4) }];
  const bodies = box
    ? [
        edge,
        ...texts.map((text) => [
          { ...boxLook, text: `${box} ` },
          { ...look, text: fit(text, inner) },
          { ...boxLook, text: ` ${box}` },
        ]),
        edge,
      ]
    : texts.map((text) => [{ ...look, text }]);
  const regions = regionsFor(session, exception, trip);
  return bodies.map((body, index) => ({
    spans: [
      { text: test ? '+T' : '+ ', style: 'rule' },
      { text: fit(index === 0 ? name : '', NAME_WIDTH), style: 'critical' },
      ...body,
    ],
    regions,
  }));
}
