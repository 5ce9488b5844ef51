import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { z } from 'zod';
import { listIssues } from '#libs/core/validate.js';
import { InvalidRequest } from './problem.js';

/** Parses every `@Body({ schema })`, `@Query({ schema })` and `@Param(name, { schema })`. */
export class ValidationPipe implements PipeTransform {
  transform(value: unknown, { schema, type }: ArgumentMetadata): unknown {
    if (!(schema instanceof z.ZodType)) return value;
    if (type === 'query') requireValues(value as object);
    const given = type === 'body' ? (value ?? {}) : value;
    const parsed = schema.safeParse(given);
    if (!parsed.success) throw new InvalidRequest(listIssues(schema, given));
    return parsed.data;
  }
}

/** An unset shell variable leaves `channel=`, which would otherwise be read as 0. */
function requireValues(query: object): void {
  const issues = Object.entries(query)
    .filter(([, value]) => String(value).trim() === '')
    .map(([key]) => `${key}: is empty (give it a value, or leave it out)`);
  if (issues.length > 0) throw new InvalidRequest(issues);
}
