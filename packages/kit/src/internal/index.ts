// Unstable: for Nestwright's own packages only. Worker threads and browser models load this, so
// nothing behind it may import Nest, Node or any other package.
export { BOOLEAN_WORDS, inferBoolean, parseBoolean } from './booleans';
export { csvCell, withoutFormulaGuard } from './csv-cell';
export { isCalendarDay, isDay, localDay, parseInstant, splitIsoDate } from './dates';
export { decodeDocument, EncodingError, lineOf } from './decode-text';
export {
  findTooLargeNumber,
  parseStrictJson,
  quoteJsonNumbers,
  scanJsonKeys,
  stringifyJson,
} from './exact-json';
export {
  camelCase,
  capitalise,
  kebabCase,
  looseName,
  lowerFirstLetter,
  pascalCase,
  snakeCase,
  uncapitalise,
  wordsOf,
} from './names';
export {
  exactNumber,
  fitsDouble,
  fitsSignedInteger,
  isNumberText,
  mayBeRounded,
  parseSafeInteger,
  significantDigits,
  sizeOfNumber,
  survivesDouble,
  type NumberSize,
} from './numbers';
export { isNamedLikePassword, isNamedLikeSecret } from './secret-names';
export { printable } from './printable';
export { takeFlag } from './take-flag';
export { EXACT_TEXT_TAG, jsonAsYaml, pasteFaultAt } from './yaml-text';
export { isWriteOnly, markWriteOnly, writeOnlyColumns } from './write-only';
