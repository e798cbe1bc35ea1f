# make install, uninstall and deb.

.PHONY: installable install uninstall deb

WANTED32 = $(if $(filter yes,$(I386)),$(LIBRARY32))

installable: checker core $(WANTED32)
	@:

install: | need-gl
	@packaging/as-builder $(MAKE) --no-print-directory installable
	@packaging/install put $(VERSION) $(LIBRARY) $(CORE_OUT) '$(WANTED32)' $(LAUNCHER) $(CHECKER)

uninstall:
	@packaging/install remove

deb: | need-deb
	rm -rf target/deb
	$(MAKE) install DESTDIR=target/deb PREFIX=/usr LIBDIR=/usr/lib/$$($(CC) -print-multiarch)
	packaging/deb target/deb $(VERSION) target
