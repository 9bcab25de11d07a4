import type { View } from "../../shared/flow-view";
import { byId, create } from "./dom";

/** Each tab has one view, or several to switch between. */
const TABS: Record<string, Partial<Record<View, string>>> = {
  Flow: { flow: "Loops", "extended-blocks": "Extended blocks", components: "Cycles" },
  Dominators: { dominators: "" },
  Postdominators: { postdominators: "" },
  "Loop nest": { loops: "" },
  "Control tree": { structure: "Structural", intervals: "Intervals" },
  "Depth-first": { "depth-first": "" },
};

const MEANINGS: Record<View, string> = {
  flow: "The flow graph, with its loops",
  "extended-blocks": "The runs of blocks that branch but never join",
  components: "The strongly connected components",
  dominators: "Which blocks must have run before a block does",
  postdominators: "Which blocks must still run after a block has",
  loops: "Which loop lies in which",
  structure: "The graph as nested sequences, branches and loops",
  intervals: "The graph as nested loops and acyclic regions",
  "depth-first": "The order of a depth-first search, and the class of each edge",
};

/** Builds the buttons. The result marks those of a view as chosen. */
export function createTabs(choose: (view: View) => void): (view: View) => void {
  const button = (label: string, view: View): HTMLElement => {
    const element = create("button", label, { title: MEANINGS[view] });
    element.addEventListener("click", () => choose(view));
    return element;
  };
  const tabs = Object.entries(TABS).map(([title, labels]) => {
    const views = Object.keys(labels) as View[];
    const tab = button(title, views[0]);
    tab.role = "tab";
    return { tab, views, variants: views.map((view) => button(labels[view] ?? "", view)) };
  });
  byId("tabs").append(...tabs.map(({ tab }) => tab));
  byId("variants").append(...tabs.flatMap(({ variants }) => variants));
  byId("variants").hidden = true;

  return (chosen) => {
    for (const { tab, views, variants } of tabs) {
      const isChosen = views.includes(chosen);
      tab.ariaSelected = String(isChosen);
      if (isChosen) byId("variants").hidden = views.length === 1;
      variants.forEach((variant, index) => {
        variant.hidden = !isChosen;
        variant.ariaPressed = String(views[index] === chosen);
      });
    }
  };
}
