import { SetMetadata, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { FastifyRequest } from 'fastify';
import { quoteAll } from '#libs/core/text.js';
import { InvalidRequest } from './problem.js';

const READS_OWN_BODY = Symbol('reads its own body');

/** For a handler that checks the body itself, without `@Body`. */
export const ReadsOwnBody = (): MethodDecorator => SetMetadata(READS_OWN_BODY, true);

/** Refuses a query or a body that the route would ignore, such as `dryRun` in the wrong place. */
export class UnreadInputGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { caller, query, body } = context.switchToHttp().getRequest<FastifyRequest>();
    // Probes and installers add what they like to the open routes.
    if (!caller) return true;
    if (!takes(context, RouteParamtypes.QUERY)) requireNoKeys(query, 'query');
    const readsOwn = Reflect.hasMetadata(READS_OWN_BODY, context.getHandler());
    if (!readsOwn && !takes(context, RouteParamtypes.BODY)) requireNoKeys(body, 'body');
    return true;
  }
}

function takes(context: ExecutionContext, type: RouteParamtypes): boolean {
  const { name } = context.getHandler();
  const parameters: object =
    Reflect.getMetadata(ROUTE_ARGS_METADATA, context.getClass(), name) ?? {};
  return Object.keys(parameters).some((key) => key.startsWith(`${type}:`));
}

function requireNoKeys(given: unknown, place: 'query' | 'body'): void {
  const keys = typeof given === 'object' && given !== null ? Object.keys(given) : [];
  if (keys.length === 0) return;
  throw new InvalidRequest([`unknown key ${quoteAll(keys)} (this route takes no ${place})`]);
}
