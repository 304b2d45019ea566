const UNIFORM = /\bvar<uniform> (\w+): (\w+);/g;
const ENTRY_POINT = /@compute[^{]*\{/;

/**
 * Makes a shader read its uniforms once, as it starts. A software adapter never moves a load out of a loop, and pays
 * for each as for twenty multiplications. Arrays stay where they are, but for `member[0]`.
 */
export function hoistUniforms(shader: string): string {
  const copies = new Map<string, { source: string; type: string }>();
  let code = shader;
  for (const [, uniform, struct] of shader.matchAll(UNIFORM)) {
    const members = membersOf(shader, struct);
    code = code.replace(new RegExp(`(?<![\\w.])${uniform}\\.(\\w+)(?:\\[0\\])?`, 'g'), (source, member: string) => {
      const declared = members.get(member);
      const element = declared && /^array<(\w+),/.exec(declared)?.[1];
      if (!declared || Boolean(element) !== source.endsWith(']')) return source;
      copies.set(`${uniform}_${member}`, { source, type: element ?? declared });
      return `${uniform}_${member}`;
    });
  }
  const declarations = [...copies].map(([name, { type }]) => `var<private> ${name}: ${type};\n`);
  const loads = [...copies].map(([name, { source }]) => `\n  ${name} = ${source};`);
  return declarations.join('') + code.replace(ENTRY_POINT, (opening) => opening + loads.join(''));
}

function membersOf(shader: string, struct: string): Map<string, string> {
  const body = new RegExp(`struct ${struct} \\{([^}]*)\\}`).exec(shader)?.[1] ?? '';
  return new Map([...body.matchAll(/^\s*(\w+): (.+),$/gm)].map(([, member, type]) => [member, type]));
}
