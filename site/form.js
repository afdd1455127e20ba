// One input of the calculator: its controls, what they hold, and how it is written in a link or a case file.
"use strict";

class Field {
  constructor(variable) {
    this.variable = variable;
    this.name = variable.name;
    this.control = document.getElementById(`in-${this.name}`);
    this.unitControl = this.control.parentElement.querySelector(".unit");
    this.message = document.getElementById(`problem-${this.name}`);
  }

  get text() {
    return this.control.value.trim();
  }

  unitNamed(text) {
    const percent = this.unitControl ? [] : [{ name: "%", printed: "%", factor: 0.01, offset: 0 }];
    return [...this.variable.input.units, ...percent].find((unit) => text === unit.name || text === unit.printed);
  }

  // The value in SI and as a case file holds it. Throws Numbers.Unreadable.
  read() {
    const { kind, input } = this.variable;
    if (kind !== "number") {
      const options = kind === "choice" ? input.options : ["true", "false"];
      if (!options.includes(this.text)) throw new Numbers.Unreadable(`Choose one of ${options.join(", ")}`);
      return kind === "choice" ? [this.text, JSON.stringify(this.text)] : [this.text === "true", this.text];
    }
    const [number, rest] = Numbers.split(this.text);
    const unit = this.unitNamed(rest || (this.unitControl?.value ?? ""));
    if (!unit) {
      const advice = this.unitControl ? "Type the number alone, and choose its unit" : "Type the number alone";
      throw new Numbers.Unreadable(rest ? `Cannot read “${rest}”. ${advice}` : "Choose a unit");
    }
    Numbers.refuseDoubtful(this.text, unit.name);
    const value = number * unit.factor + unit.offset;
    if (input.whole && !Number.isInteger(value)) throw new Numbers.Unreadable("This must be a whole number");
    return [value, unit.name || Math.abs(number) > 1e15 ? `"${Numbers.exactText(number)} ${unit.name}"` : String(number)];
  }

  get hasOwnUnit() {
    return Numbers.hasUnit(this.text);
  }

  get inLink() {
    return this.text && this.unitControl && !this.hasOwnUnit ? `${this.text} ${this.unitControl.value}`.trim() : this.text;
  }

  set inLink(text) {
    let shown = text;
    if (this.unitControl && text) {
      const cut = text.lastIndexOf(" ");
      const unit = cut > 0 && this.unitNamed(text.slice(cut + 1));
      // A bare number in a link must not borrow whichever unit the example has.
      this.unitControl.value = unit ? unit.name : "";
      shown = unit ? text.slice(0, cut) : text;
    }
    if (this.control.options && ![...this.control.options].some((option) => option.value === shown)) {
      this.control.add(new Option(shown, shown));
    }
    this.control.value = shown;
  }

  flag(problem) {
    // A unit typed after the number wins, so the list must not go on showing another.
    if (this.unitControl) this.unitControl.style.visibility = this.hasOwnUnit ? "hidden" : "";
    this.message.textContent = problem && `${problem}.`;
    this.control.setAttribute("aria-invalid", Boolean(problem));
  }
}
