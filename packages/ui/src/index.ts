export {
  AbstractAccessOptions,
  type AccessSubject,
  type Authorize,
} from './access/abstract-access.options';
export type { Access } from './access/access';
export { AccessChecker } from './access/access.checker';
export { RequireAccess } from './access/require-access.decorator';
export { controls } from './form/controls';
export type { Choice } from './form/controls/choice.controls';
export { Form, type FormField } from './form/form';
export {
  EditWith,
  formControlOf,
  FormValueError,
  type FormControl,
  type FormControlFactory,
  type FormText,
} from './form/form-control';
export { readCookie, writeCookie } from './http/cookies';
export { fieldsOf, urlOf, type UiRequest, type UiResponse } from './http/ui-request';
export { Menu, type MenuItem, type MenuSource } from './menu/menu';
export { redirectTo, withStatus, type PageResult } from './page/page-result';
export { Page } from './page/page.decorator';
export { Grid } from './grid/grid';
export type { FacetValue, GridCell, GridColumn, GridSource, GridType } from './grid/grid-source';
export type { ListResult } from './grid/list-result';
export type { FilterValue, ListQuery } from './grid/query/list-query';
export type { PageLimits } from './grid/query/parse-list-query';
export { listConditions, type SqlMapping } from './grid/sql/list-conditions';
export { SqliteGridSource, type SqliteTable } from './grid/sql/sqlite-grid.source';
export { UiModule } from './ui.module';
export { UiOptions } from './ui.options';
