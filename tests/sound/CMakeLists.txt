mbj_suite(sound mbj_sound)
