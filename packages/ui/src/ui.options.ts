import { IsArray, IsIn, IsOptional, IsString } from 'class-validator';
import { AbstractAccessOptions } from './access/abstract-access.options';

/** The options of `UiModule`. Its `guards`, `authorize` and `decorators` are each module's defaults. */
export class UiOptions extends AbstractAccessOptions {
  /** The name in the header and in each page's title. */
  @IsString()
  title: string = 'Nestwright';

  /** Where the name in the header leads. Default: the first entry of the menu. */
  @IsOptional()
  @IsString()
  homeUrl?: string;

  /**
   * Where a page sends the browser when the access check throws `UnauthorizedException`. Default:
   * the page of `LoginModule`, if the app has that.
   */
  @IsOptional()
  @IsString()
  loginUrl?: string;

  /** `auto` follows the system. Visitors can switch either way. */
  @IsIn(['auto', 'light', 'dark'])
  theme: 'auto' | 'light' | 'dark' = 'auto';

  /** More stylesheets: asset names, or URLs that start with a slash. */
  @IsArray()
  @IsString({ each: true })
  stylesheets: string[] = [];

  /** Other origins, such as `https://app.example.com`, whose pages may write through the APIs. */
  @IsArray()
  @IsString({ each: true })
  trustedOrigins: string[] = [];
}
