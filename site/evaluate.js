// The evaluator of a chapter's exported expressions. It knows operations, and no formula.
// It follows handbook/formula/evaluate.py; the browser tests hold the two together.
"use strict";

class Undefined {
  constructor(reason, applies = true) {
    Object.assign(this, { reason, applies });
  }
}

// What only a procedure can give. It is neither a value nor a failure.
const NOT_HERE = new Undefined("it needs a procedure, which a browser cannot run");

class Scope {
  constructor(model, values, given = new Set()) {
    Object.assign(this, { model, values: new Map(values), given });
    this.variables = new Map(model.variables.map((each) => [each.name, each]));
    const minus = (a, b) => this.subtract(a, b);
    const wave = (f) => (x) => (Math.abs(f(x)) <= model.noise * Math.abs(x) ? 0 : f(x));
    const [sin, cos] = [wave(Math.sin), wave(Math.cos)];
    const { abs, sqrt, asin, acos, atan, exp, log10, min, max, pow } = Math;
    this.operations = {
      ...{ abs, sqrt, asin, acos, atan, exp, log10, min, max, pow, sin, cos, ln: Math.log, sub: minus },
      add: (a, b) => minus(a, -b),
      mul: (a, b) => a * b,
      div: (a, b) => a / b,
      neg: (a) => -a,
      tan: (x) => sin(x) / cos(x),
      lt: (a, b) => minus(a, b) < 0,
      le: (a, b) => minus(a, b) <= 0,
      gt: (a, b) => minus(a, b) > 0,
      ge: (a, b) => minus(a, b) >= 0,
      eq: (a, b) => minus(a, b) === 0,
      ne: (a, b) => minus(a, b) !== 0,
      between: (x, low, high) => minus(x, low) >= 0 && minus(x, high) <= 0,
      one_of: (x, ...allowed) => allowed.some((each) => minus(x, each) === 0),
      not: (a) => !a,
    };
  }

  subtract(a, b) {
    return Math.abs(a - b) <= this.model.noise * Math.abs(a) ? 0 : a - b;
  }

  // A number, a truth value or a choice; or Undefined. No condition at all is true.
  evaluate(expr) {
    if (expr === null) return true;
    if (typeof expr === "number") return expr;
    const [op, ...args] = expr;
    if (op === "var") return this.lookUp(args[0]);
    if (op === "given") return this.given.has(args[0][1]);
    if (op === "choose" || op === "only_if" || op === "is") {
      const first = this.evaluate(args[0]);
      if (first instanceof Undefined) return first;
      if (op === "is") return first === args[1];
      if (first) return this.evaluate(args[1]);
      return op === "choose" ? this.evaluate(args[2]) : new Undefined(args[2]);
    }
    const operands = args.map((arg) => this.evaluate(arg));
    const missing = operands.find((each) => each === NOT_HERE) ?? operands.find((each) => each instanceof Undefined);
    if (op === "and" || op === "or") return operands.includes(op === "or") ? op === "or" : (missing ?? op === "and");
    if (missing) return missing;
    const result = this.operations[op](...operands);
    if (Number.isFinite(+result)) return result;
    return new Undefined(this.model.reasons[op] ?? this.model.reasons.large);
  }

  lookUp(name) {
    if (!this.values.has(name)) this.values.set(name, this.compute(this.variables.get(name)));
    return this.values.get(name);
  }

  compute({ name, when, definition, ofExample }) {
    const applies = this.evaluate(when);
    if (applies === false) return new Undefined(`${name} does not apply to this case`, false);
    if (ofExample) return this.fromProcedure(ofExample);
    if (definition === null) return new Undefined(`${name} is not given`, false);
    const value = applies === true ? this.evaluate(definition) : applies;
    return value instanceof Undefined && value !== NOT_HERE ? new Undefined(value.reason) : value;
  }

  // The worked example's number holds for as long as the inputs behind it do.
  fromProcedure({ inputs, value, reason }) {
    const isKept = ([name, stated]) => {
      const now = this.lookUp(name);
      if (now instanceof Undefined) return stated === null;
      return typeof now === "number" ? stated !== null && this.subtract(now, stated) === 0 : now === stated;
    };
    return Object.entries(inputs).every(isKept) ? (value ?? new Undefined(reason)) : NOT_HERE;
  }

  // The outcome of a check, or null if it does not apply. An undefined value never passes.
  judge(check) {
    const [applies, held] = [this.evaluate(check.when), this.evaluate(check.test)];
    if (applies === false) return null;
    const missing = [applies, held].find((each) => each instanceof Undefined);
    const sides = check.sides.map((side) => this.evaluate(side.of));
    const passed = !missing && held;
    const status = missing === NOT_HERE ? "unknown" : passed ? "holds" : check.required ? "fails" : "warning";
    return { check, passed, status, missing, sides, utilisation: missing || !check.hasRatio ? null : this.ratio(sides) };
  }

  ratio([demand, limit, high]) {
    if (high !== undefined) {
      const ratios = [this.ratio([demand, high]), limit ? this.ratio([limit, demand]) : 0];
      return ratios.includes(null) ? null : Math.max(...ratios);
    }
    if (demand < 0 || limit <= 0 || !Number.isFinite(demand / limit)) return null;
    return this.subtract(demand, limit) === 0 ? 1 : demand / limit;
  }
}
