# PLACES=FILE names a GeoNames dump to load in place of the default.
.PHONY: demo
demo:
	@scripts/require-packages demo
	@$(MAKE) $(PARALLEL) all
	@scripts/with-cluster demo/run "$$PLACES"
