import { type Context, fail, maySee } from '#ledger';
import { type Directory, type Member, memberNotFound } from '#members';

/** To a member, another member's id looks like one that does not exist. */
export async function visibleMember(
  directory: Directory,
  context: Context,
  id: string,
): Promise<Member> {
  const member = maySee(context, id) ? (await directory.current()).members.get(id) : undefined;
  return member ?? fail(memberNotFound);
}
