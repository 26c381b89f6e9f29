const { schema, csrf } = document.getElementById("reference").dataset;

/** OpenAPI 3.0 drops what stands beside a reference, unless that is in an `allOf`. */
function keepingSiblings(_key, value) {
  if (typeof value?.$ref !== "string" || Object.keys(value).length === 1) return value;
  const { $ref, ...siblings } = value;
  return { ...siblings, allOf: [{ $ref }] };
}

/** Swagger UI takes seconds to follow an operation's references as OpenAPI 3.1, so it does so as 3.0. */
function quickReferences(system) {
  const resolve = system.fn.resolveSubtree;
  async function resolveSubtree(whole, place, options) {
    const older = JSON.parse(JSON.stringify({ ...whole, openapi: "3.0.3" }, keepingSiblings));
    return resolve(older, place, options);
  }
  return { fn: { resolveSubtree } };
}

window.SwaggerUIBundle({
  dom_id: "#reference",
  url: schema,
  plugins: [quickReferences],
  deepLinking: true,
  docExpansion: "none",
  defaultModelsExpandDepth: 0,
  // Otherwise it would send the document to a validator on the internet.
  validatorUrl: null,
  requestInterceptor(request) {
    if (!request.headers.Authorization) request.headers["X-CSRFToken"] = csrf;
    return request;
  },
});
