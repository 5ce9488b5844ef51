import type { Ticket } from './job.js';

/** A job that is over by then never troubles the queue. */
const TICKET_HELD_MS = 1000;

/** Starts a job at once and resolves when it has ended, or returns null to leave it to the queue. */
export type StartNow = (ticket: Ticket) => Promise<void> | null;

/**
 * Hands a lone job straight to an idle worker in this process, which saves the queue's
 * own statements. If it lasts, or others come, its ticket follows it, first in line, and takes
 * up the slot that it is using. So the queue still decides the order of all that waits.
 */
export class Shortcut {
  startNow?: StartNow;
  private held?: { ticket: Ticket; timer: NodeJS.Timeout };

  constructor(private readonly send: (tickets: Ticket[]) => void) {}

  offer(tickets: Ticket[]): void {
    const [ticket] = tickets;
    const running = tickets.length === 1 && !this.held && this.startNow?.(ticket);
    if (!running) return this.send([...this.release(), ...tickets]);
    const timer = setTimeout(() => this.send(this.release()), TICKET_HELD_MS);
    this.held = { ticket, timer };
    void running.then(() => this.held?.ticket === ticket && this.release());
  }

  private release(): Ticket[] {
    const { held } = this;
    clearTimeout(held?.timer);
    this.held = undefined;
    return held ? [held.ticket] : [];
  }
}
