import {
  IsArray,
  IsBoolean,
  IsNotEmpty,
  IsOptional,
  IsString,
  Matches,
  ValidateBy,
} from 'class-validator';

/** The options that every kit module takes. Extend it to add a module's own. */
export abstract class AbstractKitOptions {
  /** With `false` the module's controllers are injectable but serve no routes. */
  @IsBoolean()
  routesEnabled: boolean = true;

  /** The path under which the module's routes are mounted, instead of the module's default. */
  @IsOptional()
  @Matches(/^[^\s?#*]*$/, { message: '$property must be a URL path without spaces, ?, # or *' })
  routePrefix?: string;

  /** Decorators for the module's controllers in this app, such as `[Roles('admin')]` or `[Public()]`. */
  @IsOptional()
  @IsArray()
  @ValidateBy(
    {
      name: 'isDecorator',
      validator: {
        validate: (value) => typeof value === 'function',
        defaultMessage: () => "$property must hold only decorators, such as Roles('admin')",
      },
    },
    { each: true },
  )
  decorators?: (ClassDecorator | MethodDecorator)[];

  /** The name of the TypeORM data source that the module uses, instead of its default. */
  @IsOptional()
  @IsString()
  @IsNotEmpty()
  dataSource?: string;
}

/** The options of a module that declares none of its own. */
export class CommonKitOptions extends AbstractKitOptions {}
