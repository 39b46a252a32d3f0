export const PRIVATE_ADDRESS = 'A file is at a private address, which was not allowed';

/** A file cannot be had. The report counts files by `reason`, and gives the message beside each. */
export class Unavailable extends Error {
  readonly reason: string;

  constructor(reason: string, detail = '') {
    super(detail);
    this.reason = reason;
  }
}
