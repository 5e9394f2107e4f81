import { render } from 'preact';
import { useState } from 'preact/hooks';
import type { Session } from './session.js';
import { Shell } from './shell.js';
import { SignIn } from './sign-in.js';

function Console() {
  const [{ session, notice }, setState] = useState<{ session?: Session; notice?: string }>({});
  return session ? (
    <Shell session={session} />
  ) : (
    <SignIn
      notice={notice}
      onSignedIn={(session) => setState({ session })}
      onSignedOut={(notice) => setState({ notice })}
    />
  );
}

document.body.replaceChildren();
render(<Console />, document.body);
