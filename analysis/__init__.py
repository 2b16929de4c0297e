"""The science of Gait Clinic: recordings in, an explained result out. It needs no Django."""
