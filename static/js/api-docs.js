// The interactive API reference. Without a validator, it contacts no other host.
const main = document.getElementById("api");
SwaggerUIBundle({
  domNode: main,
  url: main.dataset.schema,
  validatorUrl: null,
  deepLinking: true,
  defaultModelsExpandDepth: 0,
});
