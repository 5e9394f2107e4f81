import { escapeUTF8 } from 'entities';
import type { Network } from '#members';

export const LOGIN_PATH = '/login';

/** Adds the way back to a login URL, and keeps the rest of its query. */
export function withReturnUrl(loginUrl: string, returnUrl: string | undefined): string {
  const url = new URL(loginUrl);
  if (returnUrl !== undefined) url.searchParams.set('returnUrl', returnUrl);
  return url.href;
}

/** The operator's login page, for a visitor whose home is unknown. It links to each home's own. */
export function loginPage({ members }: Network, returnUrl: string | undefined): string {
  const links = [...members.values()]
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    .flatMap(({ name, loginUrl, suspended }) => {
      if (loginUrl === undefined || suspended) return [];
      const href = escapeUTF8(withReturnUrl(loginUrl, returnUrl));
      return [`<li><a href="${href}">${escapeUTF8(name)}</a></li>`];
    });
  const choice =
    links.length > 0
      ? `<p>Choose where you have your account.</p>\n<ul>\n${links.join('\n')}\n</ul>`
      : '<p>No provider offers a login here yet.</p>';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Log in</title>
<style>
  :root { color-scheme: light dark; font: 1.125rem/1.5 system-ui, sans-serif }
  main { max-width: 28rem; margin: 15vh auto; padding: 0 1rem }
  ul { list-style: none; padding: 0 }
  a { display: block; margin: 0.5rem 0; padding: 0.75rem 1rem; border: 1px solid #8888; border-radius: 0.5rem; overflow-wrap: anywhere }
</style>
<main>
<h1>Log in</h1>
${choice}
</main>
</html>
`;
}
