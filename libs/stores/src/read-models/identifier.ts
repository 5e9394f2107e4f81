/** Names come from code, never from users. This keeps it so. */
export function identifier(name: string): string {
  if (!/^\w+$/.test(name)) throw new Error(`Not a collection or field name: ${name}`);
  return name;
}
