# PLACES=FILE names a GeoNames dump to load in place of the default.
.PHONY: demo
demo:
	@scripts/require-packages demo
	@scripts/require-packages outlines || echo "Going on without npm." >&2
	@$(MAKE) $(PARALLEL) all
	@scripts/with-cluster demo/run "$$PLACES"

# PLACES=FILE names CSV, GeoJSON or a GeoNames dump; without it, ROWS=N points are made up.
.PHONY: demo-map
demo-map:
	@scripts/require-packages map
	@$(MAKE) $(PARALLEL) all
	@$(PYTHON) demo/packages.py leaflet leaflet.vectorgrid world-atlas
	@CLUSTER_SETTINGS='shared_buffers = 512MB' scripts/with-cluster $(PYTHON) demo/map_server.py \
	    --places="$$PLACES" --rows="$${ROWS:-3000000}" --port="$${PORT:-8080}"
