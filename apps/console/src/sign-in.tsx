import { useState } from 'preact/hooks';
import { asApiError } from './api.js';
import { type Session, signIn } from './session.js';
import { onSubmitted } from './ui/form.js';
import { Logo } from './ui/icons.js';

interface Props {
  readonly notice?: string;
  readonly onSignedIn: (session: Session) => void;
  readonly onSignedOut: (notice?: string) => void;
}

export function SignIn({ notice, onSignedIn, onSignedOut }: Props) {
  const [busy, setBusy] = useState(false);

  async function submit(key: string): Promise<void> {
    setBusy(true);
    try {
      onSignedIn(await signIn(key, onSignedOut));
    } catch (thrown) {
      const { status, message } = asApiError(thrown);
      if (status !== 401) onSignedOut(message);
      setBusy(false);
    }
  }

  return (
    <main class="sign-in">
      <form onSubmit={onSubmitted((form) => void submit(form.text('key')))}>
        <Logo />
        <h1>Sign in to Farthing</h1>
        <label class="field">
          <span>The operator’s key, or a member’s</span>
          {/* No password field: a browser would offer to keep the key, and fill it in on this origin. */}
          <input
            name="key"
            class="secret"
            pattern="\s*[!-~]+\s*"
            required
            autofocus
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
          />
        </label>
        {notice && (
          <p class="notice bad" role="alert">
            {notice}
          </p>
        )}
        <button class="primary" disabled={busy}>
          Sign in
        </button>
        <p class="hint">
          The key stays in this tab’s memory and is stored nowhere, so reloading signs you out.
        </p>
      </form>
    </main>
  );
}
