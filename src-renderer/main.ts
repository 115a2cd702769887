import './strict-csp';
import { mount } from 'svelte';
import App from './App.svelte';
import { perform } from './shell/app-commands';
import { app } from './state/app.svelte';
import './styles/base.css';

mount(App, { target: document.body });
void app.listen(perform);
