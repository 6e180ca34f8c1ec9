; The interface of camera.s.

        .globalzp zoom, focus_mode, balance, fader, power, camera_order
        .global camera_init, camera_poll, camera_key, camera_is_lost
