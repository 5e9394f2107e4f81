import { useState } from 'preact/hooks';
import { asApiError } from '../api.js';
import { useSession } from '../session.js';
import { Icon } from './icons.js';

const KEEP_FILE_MS = 60_000;

/** A link could not carry the key, so the file is fetched first and then handed to the browser. */
export function Download({ address, children }: { address: string; children: string }) {
  const { api } = useSession();
  const [{ busy, failure }, setState] = useState<{ busy?: boolean; failure?: string }>({});

  async function download(): Promise<void> {
    setState({ busy: true });
    try {
      const file = await api.file(address);
      const href = URL.createObjectURL(file);
      Object.assign(document.createElement('a'), { href, download: file.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
      setState({});
    } catch (error) {
      setState({ failure: asApiError(error).message });
    }
  }

  return (
    <>
      {failure && (
        <span class="failure" role="alert">
          {failure}
        </span>
      )}
      <button aria-disabled={busy} onClick={() => void (busy ?? download())}>
        <Icon name="download" />
        {children}
      </button>
    </>
  );
}
