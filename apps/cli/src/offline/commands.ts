import { type Command, InvalidArgumentError } from 'commander';

interface AtLedger {
  readonly data: string;
}

function publicKey(text: string): string {
  const key = text.trim().toLowerCase();
  if (!/^[0-9a-f]{64}$/.test(key)) throw new InvalidArgumentError('A public key is 64 hex digits.');
  return key;
}

function memberId(text: string): string {
  if (/^[A-Za-z0-9][\w.-]{0,63}$/.test(text)) return text;
  throw new InvalidArgumentError(
    "A member's id is up to 64 letters, digits, dots, hyphens or underscores.",
  );
}

/** The three ends of offline licensing. Each action loads its own code, so that help is answered at once. */
export function addOfflineCommands(
  program: Command,
  withDataOption: (command: Command) => Command,
): void {
  const atLedger = (parent: Command, name: string, description: string) =>
    withDataOption(parent.command(name).description(description));
  const vendorEnd = () => import('./vendor.js');
  const siteEnd = () => import('./site.js');
  const agencyEnd = () => import('./agency.js');

  const vendor = program.command('vendor').description('sign grants for offline sites');
  vendor
    .command('keygen')
    .description('make a private key, and print its public key')
    .argument('<file>', 'where to keep the private key; it must not exist')
    .action(async (file: string) => (await vendorEnd()).keygen(file));
  vendor
    .command('key')
    .description('print the public key again')
    .argument('<file>', 'the private key')
    .action(async (file: string) => (await vendorEnd()).showKey(file));
  vendor
    .command('grant')
    .description("answer a site's request code, and print the grant")
    .argument('<terms>', 'resources, charges, licenses and refills, as JSON or YAML')
    .requiredOption('--key <file>', 'the private key')
    .requiredOption('--request <code>', "the site's request code")
    .action(async (terms: string, options: { key: string; request: string }) =>
      (await vendorEnd()).grant(terms, options),
    );

  const site = program.command('site').description('run a ledger as an offline site');
  atLedger(site, 'trust', "take grants signed with a vendor's key")
    .argument('<vendor>', "the vendor's id as a member of the agency", memberId)
    .argument('<key>', 'its public key', publicKey)
    .action(async (id: string, key: string, { data }: AtLedger) =>
      (await siteEnd()).setTrust(data, key, id),
    );
  atLedger(site, 'distrust', 'take no more grants signed with a key')
    .argument('<key>', 'the public key', publicKey)
    .action(async (key: string, { data }: AtLedger) => (await siteEnd()).setTrust(data, key));
  atLedger(site, 'request', 'print a request code, which one grant can answer').action(
    async ({ data }: AtLedger) => (await siteEnd()).show(data, 'requestCode'),
  );
  atLedger(site, 'install', 'install a grant')
    .argument('<file>', '- for standard input')
    .action(async (file: string, { data }: AtLedger) => (await siteEnd()).install(data, file));
  atLedger(site, 'key', 'print the public key by which the agency enrols this site').action(
    async ({ data }: AtLedger) => (await siteEnd()).show(data, 'publicKey'),
  );
  atLedger(site, 'join', 'name the agency that settles for this site')
    .argument('<key>', "the agency's public key", publicKey)
    .option(
      '--force',
      'even with receipts outstanding, if no agency has merged those summaries',
      false,
    )
    .action(async (key: string, { data, force }: AtLedger & { force: boolean }) =>
      (await siteEnd()).join(data, key, force),
    );
  atLedger(
    site,
    'summary',
    'read the meters, and print every summary that has no receipt yet',
  ).action(async ({ data }: AtLedger) => (await siteEnd()).summary(data));
  atLedger(site, 'receipt', "take the reported amounts out of the site's balances")
    .argument('<file>', "the agency's receipts; - for standard input")
    .action(async (file: string, { data }: AtLedger) => (await siteEnd()).receipt(data, file));

  const agency = program.command('agency').description('settle for offline sites');
  atLedger(agency, 'enrol', "enrol a site, and print the agency's public key")
    .argument('<key>', "the site's public key", publicKey)
    .requiredOption('--name <name>', 'a name for the site')
    .requiredOption('--home <member>', 'the home that answers for what is used there', memberId)
    .action(async (key: string, { data, name, home }: AtLedger & { name: string; home: string }) =>
      (await agencyEnd()).enrol(data, { key, name, home }),
    );
  atLedger(agency, 'merge', "merge a site's summaries, each once, and print their receipts")
    .argument('<file>', '- for standard input')
    .action(async (file: string, { data }: AtLedger) => (await agencyEnd()).merge(data, file));
}
