import { camelCase, wordsOf } from '@nestwright/kit/internal';
import type { FieldProfile, ImportProfile } from './profile.types';

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

/** Names that can only mean the row's own identity. */
const ROW_IDS = setOf('id pk uuid guid rowid recordid identifier');
/** Names of a code that is usually the row's own. */
const ROW_CODES = setOf('code key slug uid');
/** These identify a person or a product, which is the row only in a list of such things. */
const NATURAL_KEYS = setOf(`sku email emailaddress username isbn isbn10 isbn13 issn doi ean ean13
  gtin upc asin barcode vin iata icao imdbid tmdbid wikidataid orcid pmid`);
const KEY_ENDINGS = setOf('id uuid guid key code number no nr num');
/** Rows of these kinds mention the same person or product again, sooner or later. */
const EVENTS = `order sale purchase payment invoice transaction statement booking reservation loan
  visit event log history response review rating message ticket shipment line return refund
  donation payroll timesheet reading measurement login attendance expense entry bank`.split(/\s+/);
/** Columns that say when a row happened, unlike a date of birth or of release. */
const EVENT_TIME =
  /^(date|time|datetime|timestamp|day|week|month|period|when|(sold|paid|ordered|booked|posted|logged|shipped|sent|order|sale|payment|purchase|invoice|transaction|visit)(at|on|date|time))$/;
/** Files of such rows list each person or product once. */
const REGISTERS = `person user member customer client contact employee student subscriber account
  product article book catalog catalogue`.split(/\s+/);
/** Words of a file's name that do not say what its rows are. */
const FILLER =
  /^(\d+|v|all|new|old|final|copy|full|latest|raw|export|data|dump|list|master|table)$/;
const MONTH =
  /^(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)$/;
const PREPOSITIONS = setOf('by per of for from with in');

/** In lower case, and with digits apart: `Orders2024` gives `orders` and `2024`. */
const plainWords = (name: string): string[] =>
  wordsOf(camelCase(name)).flatMap((word) => word.toLowerCase().match(/\d+|\D+/g) ?? []);

/** What a table's or file's name says that the rows are: `orders_by_customer_2024` gives `orders`. */
function subjectOf(name: string): string[] {
  const subject: string[] = [];
  for (const word of plainWords(name)) {
    if (PREPOSITIONS.has(word)) {
      if (subject.length > 0) break;
    } else if (!FILLER.test(word) && !MONTH.test(word)) {
      subject.push(word);
    }
  }
  return subject;
}

/** Whether the subject ends in the thing, as `customer_orders` ends in `order`. */
function isAbout(subject: readonly string[], thing: string): boolean {
  const forms = [thing, `${thing}s`, `${thing}es`, thing.replace(/y$/, 'ies')];
  if (thing === 'person') forms.push('people');
  return subject.some((_, start) => forms.includes(subject.slice(start).join('')));
}

/** A date or another key in the first columns makes the row an event, or a part of something. */
function followsContext(field: FieldProfile, fields: readonly FieldProfile[]): boolean {
  return fields
    .slice(0, fields.indexOf(field))
    .some(
      ({ name, type }) =>
        type === 'date' ||
        type === 'datetime' ||
        (KEY_ENDINGS.has(plainWords(name).at(-1) ?? '') && !/phone|mobile|fax/i.test(name)),
    );
}

/** Whether a column, wherever it stands, makes the row an event: `date`, `paidAt` or `orderId`. */
function marksEvent({ name }: FieldProfile): boolean {
  const words = plainWords(name);
  const refersToEvent = KEY_ENDINGS.has(words.at(-1) ?? '') && EVENTS.includes(words.at(-2) ?? '');
  return refersToEvent || EVENT_TIME.test(words.join(''));
}

/**
 * The unique field whose name says that it identifies a row, if there is one. Unique values prove
 * nothing, as the next file may repeat them, and its rows would then overwrite others.
 *
 * `rowNames` are what the rows go by besides the dataset, such as a table or a class. They tell
 * `customerId` among customers from `customerId` among orders.
 */
export function suggestKey(
  { dataset, fields, primaryKeyCandidates }: ImportProfile,
  rowNames: readonly string[],
): FieldProfile | undefined {
  const subjects = [...rowNames, dataset].map(subjectOf);
  const eventSubject = subjects.find((subject) => EVENTS.some((one) => isAbout(subject, one)));
  const plainName = ({ name }: FieldProfile): string => plainWords(name).join('');
  const namesTheRows = (field: FieldProfile): boolean => {
    const words = plainWords(field.name);
    if (words.length < 2 || !KEY_ENDINGS.has(words.at(-1) ?? '')) return false;
    const things = [words.slice(0, -1).join(''), words.join('')];
    return (eventSubject ? [eventSubject] : subjects).some((subject) =>
      things.some((thing) => isAbout(subject, thing)),
    );
  };
  const isRegister = subjects.some((subject) => REGISTERS.some((one) => isAbout(subject, one)));
  const holdsEvents = eventSubject !== undefined || (!isRegister && fields.some(marksEvent));
  const isLeadingCode = (field: FieldProfile): boolean =>
    ((ROW_CODES.has(plainName(field)) && !eventSubject) ||
      (NATURAL_KEYS.has(plainName(field)) && !holdsEvents)) &&
    !followsContext(field, fields);
  // `sensor_data` with a time has many rows for each sensor.
  const isSeries = !eventSubject && holdsEvents && plainWords(dataset).includes('data');

  const unique = fields.filter(({ name }) => primaryKeyCandidates.includes(name));
  return (
    unique.find((field) => plainName(field) === 'id') ??
    (isSeries ? undefined : unique.find(namesTheRows)) ??
    unique.find((field) => ROW_IDS.has(plainName(field))) ??
    unique.find(isLeadingCode)
  );
}

/** Names the unique fields to a user who got a generated key. `remedy` says how to choose one. */
export function unusedCandidates(
  { primaryKeyCandidates }: ImportProfile,
  remedy: string,
): string | undefined {
  if (primaryKeyCandidates.length === 0) return undefined;
  const names = primaryKeyCandidates.join(', ');
  return `Unique in this file, but perhaps by chance: ${names}. If one identifies a row, ${remedy}.`;
}
