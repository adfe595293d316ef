import { snakeCase } from '@nestwright/kit/internal';
import { EditWith } from '@nestwright/ui';
import { Column, type ValueTransformer } from 'typeorm';
import { Dimension, Dimensions } from '../core';
import { AXES } from '../core/read-json';
import {
  dimensionControl,
  dimensionsControl,
  type DimensionControlOptions,
  type DimensionsControlOptions,
} from '../forms/controls';
import { DimensionsDisplay } from '../services/dimensions.display';

// Find operators hold plain millimetres.
const transformer: ValueTransformer = {
  to: (value: unknown) => (value instanceof Dimension ? value.mm : value),
  from: (mm: number | null) => (mm == null ? null : new Dimension(mm)),
};

// TypeORM's own prefix would give `frameWidth_mm`, so each prefix has a class of its own.
function embeddable(prefix: string | undefined): typeof Dimensions {
  class DimensionsColumns extends Dimensions {}
  for (const axis of AXES) {
    const name = [prefix, axis, 'mm'].filter(Boolean).join('_');
    Column({ name, type: 'integer', nullable: true })(DimensionsColumns.prototype, `${axis}Mm`);
  }
  return DimensionsColumns;
}

/**
 * Stores `Dimensions` in the nullable integer columns `width_mm`, `height_mm` and `depth_mm`, or
 * with a prefix `frame_width_mm` and so on. The other options are those of its form control.
 */
export function DimensionsColumn(
  options: DimensionsControlOptions & { prefix?: string } = {},
): PropertyDecorator {
  const type = embeddable(options.prefix);
  return (target, key) => {
    Column(() => type, { prefix: false })(target, key);
    EditWith((request, get) =>
      dimensionsControl({ unit: get(DimensionsDisplay).unitFor(request), ...options }),
    )(target, key);
  };
}

/** Stores one `Dimension` as millimetres in an integer column, by default a nullable `<property>_mm`. */
export function DimensionColumn(
  options: DimensionControlOptions & { name?: string } = {},
): PropertyDecorator {
  return (target, key) => {
    const { name = `${snakeCase(String(key), 'everyCapital')}_mm`, required } = options;
    Column({ name, type: 'integer', nullable: !required, transformer })(target, key);
    EditWith((request, get) =>
      dimensionControl({ unit: get(DimensionsDisplay).unitFor(request), ...options }),
    )(target, key);
  };
}
