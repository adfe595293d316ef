// For Nestwright's own packages. It may change in any release.
export { suggestKey, unusedCandidates } from '../profile/suggest-key';
export { SQLITE_DRIVER, type SqliteConnection } from '../load/database/sqlite-driver';
