// Settles in the frame after any Bokeh plot has painted points, so one rule serves the explorer and its baseline.
window.firstPoints = new Promise((done) => {
  const hasPoints = ({ glyph, data_source }) => glyph.type === "Scatter" && data_source.get_length();
  const isPainted = (view) =>
    view.model.type === "Figure" && view.has_finished() && view.model.renderers.some(hasPoints);
  const look = () => {
    const views = window.Bokeh?.index ? [...Bokeh.index.all_views()] : [];
    requestAnimationFrame(views.some(isPainted) ? done : look);
  };
  look();
});
