import { parseInstant, splitIsoDate } from '@nestwright/kit/internal';
import type { FormControl } from '../form-control';
import { input, refuse } from './input-control';

/** As a browser submits it, without the parts that are zero. */
const toLocalText = (date: Date): string =>
  date
    .toISOString()
    .slice(0, -1)
    .replace(/\.?0+$/, '')
    .replace(/:00$/, '');

const refuseDate = (example: string): never => refuse(`Enter a real date, such as ${example}.`);

/** A day, as `YYYY-MM-DD` text. */
export function date(): FormControl<string> {
  return input({
    type: 'date',
    attributes: { class: 'short' },
    parse(typed) {
      const parts = splitIsoDate(typed.trim());
      return parts && !parts.time ? parts.day : refuseDate('2024-12-31');
    },
  });
}

/** An instant, shown and entered in UTC whatever the zone of the server. */
export function datetime(): FormControl<Date> {
  const control = input<Date>({
    type: 'datetime-local',
    attributes: { class: 'short', step: 'any' },
    format: toLocalText,
    parse(typed) {
      const text = typed.trim();
      const { time, zone } = splitIsoDate(text) ?? {};
      const instant = time && !zone ? parseInstant(text, 'utc') : undefined;
      return instant ?? refuseDate('2024-12-31T08:00');
    },
  });
  return Object.assign(control, { suffix: 'UTC' });
}
