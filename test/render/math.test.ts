import { describe, expect, test } from "vitest";
import { rendered } from "../helpers/site.ts";

const tex = String.raw;
const fence = (code) => `\`\`\`math\n${code}\n\`\`\``;
const all = (html, pattern) => [...html.matchAll(pattern)].map(([, found]) => found);

describe.each(["satteri", "remark"])("math with %s", (engine) => {
  const withMath = (parts, files) =>
    rendered(parts.join("\n\n"), { markdown: { engine, math: true } }, files);

  test("equations are numbered in order, and references link to them", async () => {
    const { html, warnings } = await withMath([
      tex`See $\eqref{eq:a}$, \eqref{β}, $x = \ref{c}$, $\text{by \eqref{d}}$, \ref{e}, \eqref{f} and \eqref{g}.`,
      tex`$$\begin{equation}a\label{eq:a}\end{equation}$$`,
      fence(tex`\begin{align}b\label{β}\\n\notag\\c\label{c}\end{align}`),
      tex`$$d\tag{A}\label{d}$$`,
      tex`$$e\label{e}$$`,
      tex`\begin{equation}\begin{split}f&=1\label{f}\\&=2\end{split}\end{equation}`,
      tex`\[\begin{multline}g\label{g}\\h\end{multline}\]`,
    ]);
    expect(warnings).toEqual([]);
    expect(all(html, /"tml-tag">(.*?)</g).join("")).toBe("(1)(2)(3)(A)(4)(5)(6)");
    expect(all(html, /"tml-ref">(.*?)</g)).toEqual(["(1)", "(2)", "3", "(A)", "4", "(5)", "(6)"]);
    expect(all(html, /href="#(.*?)"/g)).toEqual(all(html, / id="(.*?)"/g));
    expect(html).toContain('<mtext><a href="#c"');
  });

  test("a reference to no equation is a warning at its line", async () => {
    const { html, warnings } = await withMath(["One.", tex`$\eqref{gone}$`]);
    expect(html).toContain("(??)");
    expect(warnings).toMatchObject([{ code: "math", line: 6, message: expect.stringContaining('"gone"') }]);
  });

  test("a macro lasts to the end of its body, and may be defined again", async () => {
    const { html, warnings } = await withMath(
      [
        fence(tex`\newcommand{\R}{r}\def\two#1{#1#1}\DeclareMathOperator{\Foo}{Foo}`),
        tex`$\R$ $\two z$ $\newcommand{\R}{s}\R$ $\R$ $\Foo$ $$\def\q{q}\q\tag{1}$$ $\q$`,
      ],
      { "content/b.md": tex`$\two z$` },
    );
    expect(all(html, /<mi>(\w+)</g).join(" ")).toBe("r z z s s Foo q q");
    expect(warnings).toMatchObject([{ code: "math", file: "content/b.md" }]);
  });

  test("LaTeX's delimiters hold formulas", async () => {
    const { html, warnings } = await withMath([
      tex`\(a_1 * b_2 * c\) and \(x\), so \[\frac{1}{2}\] but \[1\] and \(an aside\).`,
      "> \\[\n> a = b\n> \\]",
    ]);
    expect(warnings).toEqual([]);
    expect(html.replace(/<math([^>]*)>.*?<\/math>/g, (_, rest) => (rest.includes("block") ? "D" : "I"))).toBe(
      "<p>I and I, so D but [1] and (an aside).</p>\n<blockquote>\n<p>D</p>\n</blockquote>",
    );
  });

  const PROSE = [
    tex`Hooray \(^o^\) and alas \(T_T\)`,
    tex`\[sic\] boat\(s\) list\[i+1\] \[^1\] \[my\_id\] \(C:\Users\) \\(x^2\\) \ref{a}`,
    "`\\(x^2\\)` for $5 *or* $6, $my_var and $other_var",
    tex`    \(x^2\) $a_{1}$ $b_{2}$`,
  ];

  test("escaped brackets in prose stay text, with or without math", async () => {
    const without = await rendered(PROSE.join("\n\n"), { markdown: { engine } });
    const { html, warnings } = await withMath(PROSE);
    expect([html, warnings, without.warnings]).toEqual([without.html, [], []]);
  });

  const withScript = (body) =>
    rendered(
      body,
      { markdown: { engine } },
      { "templates/partials/head.eta": '<script src="mathjax.js"></script>' },
    );

  test.each([
    tex`$\mathbb{F}_{3}$ and $\mathbb{F}_{5}$`,
    tex`$\{x^2\}$`,
    "$a*b$ and $c*d$",
    tex`\(\alpha\)`,
    tex`\[ x^2 \]`,
  ])("without math, Markdown damages %s, which is a warning", async (formula) => {
    const { warnings } = await withScript(`Fine: $x_1$.\n\n${formula}`);
    expect(warnings).toMatchObject([{ code: "other-dialect", line: 6 }]);
  });

  test("without math, formulas that reach a script whole get no warning", async () => {
    const { warnings } = await withScript(tex`$x_1$, $\mathbb{F}\_{3}$, $\\{x^2\\}$ and \\(\alpha\\)`);
    expect(warnings).toEqual([]);
  });
});
