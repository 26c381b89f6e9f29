const { schema, csrf } = document.getElementById("reference").dataset;

window.SwaggerUIBundle({
  dom_id: "#reference",
  url: schema,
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
