function helpOf(command) {
  let text = "";
  command.configureOutput({
    writeOut: (part) => {
      text += part;
    },
    getOutHelpWidth: () => 100,
    getOutHasColors: () => false,
  });
  command.outputHelp();
  return text;
}

/** The help of a commander program and of each of its commands, the same in any terminal. */
export function helpReport(program): string {
  return [program, ...program.commands].map(helpOf).join(`\n${"-".repeat(100)}\n\n`);
}
