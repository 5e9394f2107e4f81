import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { fromRoot, succeed } from '../harness/cli.js';

/** The names that programs and scripts rely on, besides those of the API: sorted lines of each kind. */
export async function currentSurface() {
  const source = productSource();
  const inSource = (pattern) =>
    Array.from(source.matchAll(pattern), (match) => match.slice(1).join(' ').trim());
  const kinds = {
    commands: await commandLines([]),
    settings: inSource(/\b(FARTHING_[A-Z_]*[A-Z])\b/g),
    problems: [
      ...inSource(/\b(?:problem|refusal)\(\s*'(\w+)',\s*(\d*)/g),
      // Those that the middleware, the client and the audit make by themselves.
      ...inSource(/\b(?:code|reason):((?:\s*\|? '\w+_\w+')+)/g).flatMap((codes) =>
        codes.match(/\w+/g),
      ),
    ],
    client: clientExports(),
  };
  return Object.fromEntries(
    Object.entries(kinds).map(([kind, lines]) => [kind, [...new Set(lines)].sort()]),
  );
}

function productSource() {
  return ['apps', 'libs']
    .flatMap((folder) =>
      readdirSync(fromRoot(folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => /src.*(?<!\.spec)\.ts$/.test(file))
    .map((file) => readFileSync(fromRoot(file), 'utf8'))
    .join('\n');
}

/** From the built command's help: each command with its arguments, and each flag, choice and default. */
async function commandLines(words) {
  const help = (await succeed([...words, '--help'])).replace(/\n {3,}/g, ' ');
  const name = ['farthing', ...words].join(' ');
  const section = (title) => new RegExp(`^${title}:\n((?:  .*\n)+)`, 'm').exec(help)?.[1] ?? '';
  const flags = section('Options')
    .split('\n')
    .filter(Boolean)
    .flatMap((line) => {
      const [, flag, value = ''] = /(--[\w-]+)( <)?/.exec(line);
      const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(line)?.[1].match(/"[^"]*"/g) ?? [];
      const fallback = /default: ([^)]+)\)/.exec(line)?.slice(1) ?? [];
      return [
        `${flag}${value && ' VALUE'}`,
        ...choices.map((choice) => `${flag} ${choice}`),
        ...fallback.map((each) => `${flag} is ${each} by default`),
      ];
    });
  const required = /^Usage: .*/.exec(help)[0].match(/<[^>]+>/g) ?? [];
  const children = Array.from(section('Commands').matchAll(/^ {2}(?!help)([\w-]+)/gm));
  const below = await Promise.all(children.map(([, child]) => commandLines([...words, child])));
  return [
    [name, ...required.map(() => 'ARGUMENT')].join(' '),
    ...flags.map((flag) => `${name} ${flag}`),
    ...below.flat(),
  ];
}

/** What the package's `./client` declares: values, types, and the methods that its classes lead to. */
function clientExports() {
  const { exports } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
  const entry = fromRoot(exports['./client'].types);
  const program = ts.createProgram([entry], {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const is = (symbol, flag) => Boolean(symbol?.flags & ts.SymbolFlags[flag]);
  const isPublic = ({ name, valueDeclaration }) =>
    !name.startsWith('#') &&
    !(
      ts.getCombinedModifierFlags(valueDeclaration) &
      ts.ModifierFlags.NonPublicAccessibilityModifier
    );

  const membersOf = (type, path) =>
    checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .flatMap((member) => {
        const [name, inner] = [`${path}.${member.name}`, checker.getTypeOfSymbol(member)];
        return [name, ...(is(inner.symbol, 'Class') ? membersOf(inner, name) : [])];
      });
  const exportsOf = (module, path) =>
    checker.getExportsOfModule(module).flatMap((alias) => {
      const symbol = is(alias, 'Alias') ? checker.getAliasedSymbol(alias) : alias;
      const name = path + alias.name;
      if (is(symbol, 'ValueModule')) return exportsOf(symbol, `${name}.`);
      if (is(symbol, 'Class'))
        return [name, ...membersOf(checker.getDeclaredTypeOfSymbol(symbol), name)];
      return is(symbol, 'Value') ? name : `type ${name}`;
    });
  return exportsOf(checker.getSymbolAtLocation(program.getSourceFile(entry)), '');
}
