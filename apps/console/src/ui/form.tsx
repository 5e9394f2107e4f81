import type { ComponentChildren, ComponentProps } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Command } from '../api.js';
import { useCommand } from '../use-command.js';
import { Icon, type IconName } from './icons.js';

export interface Filled {
  readonly text: (name: string) => string;
  readonly list: (name: string) => string[];
}

export const onSubmitted =
  (handle: (form: Filled, element: HTMLFormElement) => void) => (event: SubmitEvent) => {
    event.preventDefault();
    const element = event.currentTarget as HTMLFormElement;
    const data = new FormData(element);
    const list = (name: string) => data.getAll(name).map((value) => (value as string).trim());
    handle({ list, text: (name) => list(name)[0] ?? '' }, element);
  };

type InputProps = Pick<
  ComponentProps<'input'>,
  | 'name'
  | 'defaultValue'
  | 'pattern'
  | 'required'
  | 'readOnly'
  | 'inputMode'
  | 'maxLength'
  | 'placeholder'
>;

export function Field({ label, hint, ...input }: InputProps & { label: string; hint?: string }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} autocomplete="off" title={hint} {...input} />
      {hint && <small>{hint}</small>}
    </div>
  );
}

interface Props<Reply> {
  readonly label: string;
  readonly icon?: IconName;
  readonly primary?: boolean;
  readonly title?: string;
  readonly confirm?: string;
  readonly command: (form: Filled) => Command;
  /** What to show once it is done. Without it, the dialog closes. */
  readonly result?: (reply: Reply) => ComponentChildren;
  readonly onDone?: (reply: Reply) => void;
  readonly children: ComponentChildren;
}

/** A button that asks in a dialog, and then sends a command. */
export function Action<Reply>(props: Props<Reply>) {
  const { label, icon, primary, title = label, confirm = label, command, result, onDone } = props;
  const [{ open, reply }, setState] = useState<{ open?: boolean; reply?: Reply }>({});
  const { send, busy, error, forgetError } = useCommand();

  async function submit(form: Filled, { elements }: HTMLFormElement): Promise<void> {
    const reply = await send<Reply>(command(form));
    if (reply === undefined) return;
    if (result) setState({ open: true, reply });
    else elements[0]?.closest('dialog')?.close();
    onDone?.(reply);
  }

  return (
    <>
      <button
        class={primary ? 'primary' : undefined}
        onClick={() => {
          forgetError();
          setState({ open: true });
        }}
      >
        {icon && <Icon name={icon} />}
        {label}
      </button>
      {open && (
        <Dialog title={title} busy={busy} onClose={() => setState({})}>
          {(close) =>
            reply === undefined ? (
              <form onSubmit={onSubmitted((form, element) => void (busy ?? submit(form, element)))}>
                {props.children}
                {error && (
                  <p class="notice bad" role="alert">
                    {error.message}
                    {error.outcomeUnknown && ' It may have been done. Sending it again is safe.'}
                  </p>
                )}
                <div class="actions">
                  <button type="button" disabled={busy} onClick={close}>
                    Cancel
                  </button>
                  <button class="primary" aria-disabled={busy}>
                    {confirm}
                  </button>
                </div>
              </form>
            ) : (
              <div role="status">
                {result?.(reply)}
                <div class="actions">
                  <button class="primary" onClick={close}>
                    Done
                  </button>
                </div>
              </div>
            )
          }
        </Dialog>
      )}
    </>
  );
}

interface DialogProps {
  readonly title: string;
  readonly busy?: boolean;
  readonly onClose: () => void;
  readonly children: (close: () => void) => ComponentChildren;
}

/** The browser's own, which keeps the keyboard inside and gives it back afterwards. */
function Dialog({ title, busy, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const stayIfBusy = (event: Event) => {
    if (busy) event.preventDefault();
  };
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose} onCancel={stayIfBusy}>
      <h2>{title}</h2>
      {children(() => dialog.current?.close())}
    </dialog>
  );
}
