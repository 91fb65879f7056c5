/** Give each image under `root` its data. A tour has that once, in its `images`, however many scenes show it. */
export function showImages(root, images) {
  for (const image of root.querySelectorAll("img[data-image]:not([src])")) image.src = images[image.dataset.image];
}
