// The page's own words. The labels come from the message files, so that an input and its errors have one name.
export default {
  en: {
    title: 'Sign up',
    more: 'Invite another friend',
    welcome: 'Welcome,',
    unreachable: 'The server could not be reached. Try again later.'
  },
  de: {
    title: 'Registrieren',
    more: 'Weitere Person einladen',
    welcome: 'Willkommen,',
    unreachable: 'Der Server ist nicht erreichbar. Versuchen Sie es später noch einmal.'
  },
  ar: {
    title: 'إنشاء حساب',
    more: 'دعوة صديق آخر',
    welcome: 'مرحبًا،',
    unreachable: 'تعذر الوصول إلى الخادم. حاول مرة أخرى لاحقًا.'
  }
}
