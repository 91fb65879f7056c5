// Milliseconds from the start of navigation to the first frame after a picture has its points.
window.firstPicture = new Promise((done) => {
  const look = () => {
    const shown = document.querySelector(".app.ready, .gallery[data-shown]");
    requestAnimationFrame(shown ? () => done(performance.now()) : look);
  };
  look();
});
