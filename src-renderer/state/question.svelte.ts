export interface Question {
  title: string;
  /** What would be lost. */
  text: string;
  /** The buttons' words. */
  decline: string;
  agree: string;
  /** A third button, which declines and does something else. */
  other?: { label: string; act: () => void };
}

/** What the user is asked before something of theirs is lost. */
class Questions {
  current = $state.raw<Question & { answer: (agreed: boolean) => void }>();

  async ask(question: Question): Promise<boolean> {
    if (this.current) return false;
    const agreed = await new Promise<boolean>((answer) => (this.current = { ...question, answer }));
    this.current = undefined;
    return agreed;
  }
}

export const questions = new Questions();
