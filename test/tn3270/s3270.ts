import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

export const hasS3270 = spawnSync('s3270', ['-v']).error === undefined;

/** The real s3270, driven by its script actions. */
export class S3270 {
  waiting = [];

  constructor(args = []) {
    const env = { ...process.env, LC_ALL: 'C.UTF-8' };
    this.child = spawn('s3270', ['-utf8', ...args], { env, stdio: ['pipe', 'pipe', 'inherit'] });
    onTestFinished(() => void this.child.kill('SIGKILL'));
    let lines = [];
    createInterface(this.child.stdout).on('line', (line) => {
      if (line !== 'ok' && line !== 'error') return void lines.push(line);
      const { resolve, reject, action } = this.waiting.shift();
      this.status = lines.pop().split(' ');
      const data = lines.map((each) => each.replace(/^data: ?/, ''));
      lines = [];
      if (line === 'ok') resolve(data);
      else reject(new Error(`${action}: ${data.join(' ')}`));
    });
  }

  /** Resolves to the output of the last action. */
  async act(...actions) {
    let data = [];
    for (const action of actions)
      data = await new Promise((resolve, reject) => {
        this.waiting.push({ resolve, reject, action });
        this.child.stdin.write(`${action}\n`);
      });
    return data;
  }

  get cursor() {
    return { row: Number(this.status[8]), column: Number(this.status[9]) };
  }

  async screen() {
    return (await this.act('Ascii()')).map((line) => line.trimEnd()).join('\n');
  }

  type(text) {
    return this.act(`String(${JSON.stringify(text)})`);
  }

  /** Presses keys, and resolves to the screen. */
  async press(...keys) {
    await this.act(...keys);
    return this.screen();
  }

  async enter(text) {
    await this.act('MoveCursor(0,1)');
    await this.type(text);
    return this.press('Enter()');
  }

  /** Moves the cursor to the first place below the INFO-line that has this text, plus some columns. */
  async pointAt(text, offset = 0) {
    const lines = (await this.screen()).split('\n');
    const row = lines.findIndex((line, index) => index > 0 && line.includes(text));
    if (row < 0) throw new Error(`${text} is not on the screen:\n${lines.join('\n')}`);
    await this.act(`MoveCursor(${row},${lines[row].indexOf(text) + offset})`);
  }

  async logOn(address, user, secret, key = 'Enter()') {
    await this.act(`Connect(${address})`, 'Wait(30,InputField)');
    await this.type(user);
    await this.act('Tab()');
    await this.type(secret);
    return this.press(key);
  }
}
