import { labelOf } from './names';

it.each([
  ['releaseDate', 'Release date'],
  ['posterURLPath', 'Poster URL path'],
  ['MAX_SIZE', 'Max size'],
  ['ISBN', 'ISBN'],
  ['address.post-code', 'Address post code'],
  ['größeÄnderung', 'Größe änderung'],
  ['_', '_'],
])('labels %s as %s', (name, label) => expect(labelOf(name)).toBe(label));
