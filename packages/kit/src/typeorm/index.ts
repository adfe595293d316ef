export { addModules } from './add-modules';
export { appDataSources } from './app-data-sources';
export { currentSqliteTransaction } from '../internal/database';
export { runInTransaction } from './run-in-transaction';
export { tablePath } from './table-path';
export { typeOrmLists } from './type-orm-lists';
