import type { Context } from './context.js';
import { fail, problem } from './problem.js';

const notYours = problem('forbidden', 403, 'A member can see only its own business.', 'member');

/** Whether the caller may see a member's business: the operator sees all, and a member its own. */
export function maySee(context: Context, member: string): boolean {
  return context.actor === 'operator' || context.member === member;
}

/** The member to which a query is narrowed: the one asked for, or else the caller if it is one. */
export function memberInView(context: Context, asked: string | undefined): string | undefined {
  if (asked !== undefined && !maySee(context, asked)) fail(notYours);
  return asked ?? context.member;
}
